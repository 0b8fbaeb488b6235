import { withLineFeeds } from '../../text/position.js'
import type { Cut } from '../../warnings/site-facts.js'
import { DataFault } from './fault.js'
import { MAX_SIZE, MEGABYTE } from './limits.js'
import { tomlFinder, yamlFinder, type Finder } from './positions.js'
import { parseToml } from './toml.js'
import { isMapping } from './values.js'
import { cutsInYaml } from './yaml-cuts.js'
import { parseYaml } from './yaml.js'

const OPENING = /^\ufeff?(---|\+\+\+)[ \t\u00a0]*(?:\r\n?|\n)/
/** A fence that is not at the very start, or has a word after it, above what looks like a key. */
const NEAR_MISS = /^\ufeff?\s*(---|\+\+\+)[ \t]*[a-z]*[ \t]*(?:\r\n?|\n)[\w-]+ *[:=]/
/** Other tools name the language of the front matter, which need not start with a key. */
const WITH_LANGUAGE =
  /^\ufeff?\s*(---|\+\+\+)(?:[a-z][\w-]*|[ \t]+(?:js|javascript|json|ya?ml|toml))[ \t\u00a0]*[\r\n]/i

const FENCES = {
  '---': {
    name: 'YAML',
    parse: parseYaml,
    finder: yamlFinder,
    closing: /(?<=[\r\n])---[ \t\u00a0]*(?:\r\n?|\n|$)/g,
  },
  '+++': {
    name: 'TOML',
    parse: parseToml,
    finder: tomlFinder,
    closing: /(?<=[\r\n])\+\+\+[ \t\u00a0]*(?:\r\n?|\n|$)/g,
  },
} as const

function refuseNearMiss(source: string, path: string): void {
  const near = WITH_LANGUAGE.exec(source) ?? NEAR_MISS.exec(source)
  if (!near) return
  const { closing } = FENCES[near[1] as keyof typeof FENCES]
  closing.lastIndex = near[0].length
  if (!closing.test(source)) return
  const text = withLineFeeds(source)
  const reason = `front matter must start on the first line, with ${near[1]} and nothing else. It is YAML or JSON between --- lines, or TOML between +++ lines`
  throw new DataFault(reason, text.indexOf(near[1])).locate(path, text)
}

/** A page's front matter, and the offset at which its template begins. */
export function splitFrontMatter(source: string, path: string): { data: object; bodyStart: number } {
  const opening = OPENING.exec(source)
  if (!opening) {
    refuseNearMiss(source, path)
    return { data: {}, bodyStart: 0 }
  }
  const fence = opening[1] as keyof typeof FENCES
  const { name, parse, closing } = FENCES[fence]
  closing.lastIndex = opening[0].length
  const end = closing.exec(source)
  if (!end) {
    const reason = `this front matter is never closed. End it with a line that holds only ${fence}`
    throw new DataFault(reason, 0).locate(path, withLineFeeds(source))
  }

  try {
    const text = withLineFeeds(source.slice(opening[0].length, end.index))
    if (text.length > MAX_SIZE[name] * MEGABYTE) {
      throw new DataFault(`this front matter is larger than the limit of ${MAX_SIZE[name]} MB for ${name}`, 0)
    }
    const data = parse(text)
    if (isMapping(data)) return { data, bodyStart: end.index + end[0].length }
    const reason = `front matter must be a mapping of "key: value" lines, not ${Array.isArray(data) ? 'a list' : 'a single value'}`
    throw new DataFault(reason, text.search(/^ *[^\s#]/m))
  } catch (error) {
    if (!(error instanceof DataFault)) throw error
    throw error.locate(path, withLineFeeds(source), withLineFeeds(opening[0]).length)
  }
}

/** The front matter of a page that is known to be sound, and its offset. Both are those of a page with line feeds. */
function blockOf(page: string): { fence: keyof typeof FENCES; start: number; text: string } | undefined {
  const opening = OPENING.exec(page)
  if (!opening) return undefined
  const fence = opening[1] as keyof typeof FENCES
  const { closing } = FENCES[fence]
  closing.lastIndex = opening[0].length
  const text = withLineFeeds(page.slice(opening[0].length, closing.exec(page)?.index))
  return { fence, start: withLineFeeds(opening[0]).length, text }
}

/** A page's text with line feeds, and where the keys of its front matter stand in that. */
export function surveyFrontMatter(page: string): { source: string; find: Finder } {
  const [source, block] = [withLineFeeds(page), blockOf(page)]
  if (!block) return { source, find: () => 0 }
  const find = FENCES[block.fence].finder(block.text)
  return { source, find: (keys) => block.start + find(keys) }
}

export function cutsInFrontMatter(page: string, path: string): Cut[] {
  const block = blockOf(page)
  return block?.fence === '---' ? cutsInYaml(block.text, path, page, block.start) : []
}

import { basename, extname, join } from 'node:path'
import { placeOf } from '../../data/context/file-metadata.js'
import { messageOf } from '../../errors/fault.js'
import type { Steps } from '../../runtime/program.js'
import { keyError, shown } from '../key-error.js'
import { NonTextPrints } from '../warn/non-text-prints.js'
import { pathUnder, withExtension } from '../outputs/output-paths.js'
import type { Site } from '../site.js'
import type { Document, Output } from '../stages.js'

/** With `prettyUrls`, about.html becomes about/index.html. */
export function prettyPathOf(path: string): string {
  const stays = !/^\.html?$/.test(extname(path)) || /^(index|404)\.html?$/.test(basename(path))
  return stays ? path : join(withExtension(path, ''), `index${extname(path)}`)
}

const computedPermalinkOf = ({ computed }: Output): unknown =>
  (computed as { permalink?: unknown } | undefined)?.permalink

/** Refuses de/de/about/, where the path that a permalink has `given` names the folder that its locale adds. */
export function refuseDoubledFolder(document: Document, given: string, placed: Output): void {
  if (placed.path === given) return
  const [inner, whole] = [given, placed.path].map((path) => placeOf(document.source.base, path).output)
  const folder = whole.endsWith(`/${inner}`) && whole.slice(0, -inner.length)
  if (!folder || !inner.startsWith(folder)) return
  throw keyError(
    document,
    computedPermalinkOf(placed) ? 'computed.permalink' : 'permalink',
    `this permalink gives ${whole}, because the folder of the locale is put in front of it. Leave "${folder}" out of it`,
  )
}

/** The absolute path that a page's `permalink` gives, if it has one, and what the warnings need of that. */
export function* permalinkOf(
  site: Site,
  document: Document,
  output: Output,
  template: unknown,
): Steps<Pick<Output, 'path' | 'keyResults'> | undefined> {
  // A computed one is a result already, and so is no template.
  const computed = computedPermalinkOf(output)
  const permalink = computed ?? template
  if (permalink === undefined || permalink === null) return undefined
  const key = permalink === computed ? 'computed.permalink' : 'permalink'
  const refuse = (reason: string): Error => keyError(document, key, reason)
  if (typeof permalink !== 'string') {
    const hint = typeof permalink === 'object' ? '. In YAML, put a template in quotes' : ''
    throw refuse(`"permalink" must be a path such as "/blog/first/", not ${shown(permalink)}${hint}`)
  }
  const seen = new NonTextPrints()
  const text = (
    computed ? permalink : yield* site.snippets.text(document, output, key, permalink, seen)
  ).trim()
  if (text === '') throw refuse('this permalink gives an empty path')
  if (/^\w+:\/\/|[?#\n]/.test(text))
    throw refuse(
      `a permalink is a path in the output folder, with no host, "?", "#" or line break, but this gives ${shown(text)}`,
    )
  const decoded = text.includes('%') ? process.getBuiltinModule('node:querystring').unescape(text) : text
  try {
    const indexName = `index${extname(output.path) || '.html'}`
    const path = pathUnder(
      document.source.base,
      decoded.replace(/^\/+/, '') || '.',
      indexName,
      'the permalink',
    )
    const given = {
      template: permalink.trim(),
      printEnd: site.snippets.delimiter('variableEnd'),
      path: decoded,
    }
    const result = { key, missing: seen.missing, object: seen.object, permalink: given }
    return { path, keyResults: [...(output.keyResults ?? []), result] }
  } catch (thrown) {
    throw refuse(messageOf(thrown))
  }
}

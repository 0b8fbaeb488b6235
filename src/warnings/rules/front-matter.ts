import { MARKDOWN_FILE } from '../../runtime/values/marks.js'
import type { RuleDefinition } from '../rule.js'
import { positionAt } from '../typed.js'

// Each of these can match in one way only. A run of lazy patterns that fails would take exponential time.
const TAG = String.raw`\{%(?:(?!%\})[^])*%\}`
const COMMENT = String.raw`\{#(?:(?!#\})[^])*#\}`

/** Editors turn three hyphens into a dash, and hands type one too many or too few. */
const FENCE = String.raw`(?:[-–—]{2,}|[–—]|\+{3,})`
const EXACT = ['---', '+++']

/** After any blank lines, comments and tags: a fence, a key, and the closing fence. */
const BLOCK = new RegExp(
  String.raw`^((?:\s|${COMMENT}|${TAG}|<!--(?:(?!-->)[^])*-->)*)(${FENCE})[ \t]*[a-z]*\r?\n(?:[ \t]*(?:#.*)?\r?\n)*([\w-]+ *[:=])[^]*?\n[-–—+]+[ \t]*$`,
  'my',
)
const DRAFT = /^(draft *[:=] *true|published *[:=] *false)\b/m
/** Keys at the very top, whose first fence is missing. */
const UNOPENED = /^([\w-]+:.*\r?\n)+-{3,}[ \t]*$/my

/** Files of these kinds may well start with such a block, for the tool that reads them next. */
const HAS_ITS_OWN = /\.(ya?ml|toml|md|markdown|mdx)(\.|$)/i

function matchAtTop(pattern: RegExp, text: string): RegExpExecArray | null {
  pattern.lastIndex = 0
  return pattern.exec(text)
}

function blockAtTop(
  source: string,
): { text: string; before: string; fence: string; key: string } | undefined {
  const start = source.slice(0, 4000)
  if (!/^([-–—+]{2}|[–—]\s*$)/m.test(start)) return undefined
  const [text, before, fence, key] = matchAtTop(BLOCK, start) ?? []
  if (text !== undefined) return { text, before, fence, key }
  const [keys = ''] = matchAtTop(UNOPENED, start) ?? []
  const draft = DRAFT.exec(keys)
  return draft ? { text: keys, before: '', fence: '', key: draft[0] } : undefined
}

export const frontMatter: RuleDefinition = {
  about:
    'Front matter is printed as text if the option `frontMatter` is off, if it is not at the very top of a page, or if its lines are not `---`.',
  template({ source, bodyStart, path, outline, isPage, env }) {
    const block = bodyStart === 0 ? blockAtTop(source) : undefined
    if (!block) return []
    const { text, before, fence, key } = block
    const isWellPlaced = before === '' && EXACT.includes(fence)
    const isRenderedHere =
      isPage && ((!!env.markdown && MARKDOWN_FILE.test(path)) || (!isWellPlaced && DRAFT.test(text)))
    if (HAS_ITS_OWN.test(path) && !isRenderedHere) return []
    const remedy = !isPage
      ? 'Only a page can have front matter, so move it there'
      : isWellPlaced
        ? 'Set the option frontMatter: true'
        : EXACT.includes(fence)
          ? 'Start the file with it, and make sure that the option frontMatter is true'
          : 'Start the file with it, between two lines of exactly three hyphens'
    // A draft is published whether or not its keys show.
    const showsIn = (page: { text: string }): boolean =>
      outline.hasLayout || page.text.includes(key) || DRAFT.test(text)
    const message = `this front matter is taken for text. ${remedy}`
    return [{ at: positionAt(source, before.length), message, showsIn }]
  },
}

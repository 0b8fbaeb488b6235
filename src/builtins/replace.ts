import { isKeywords } from '../runtime/calls/keywords.js'
import { checkTextSize, type Limits } from '../runtime/limits.js'
import { isEscaping } from '../runtime/values/escaper.js'
import { copySafeness, isSafe, Markup } from '../runtime/values/safe-string.js'
import { byPosition, limitsOf } from './arguments.js'
import { insertion } from './escaping.js'
import { indexedItems, isText, textOf, type Text } from './values.js'
import { IS_FULL } from '../runtime/target.js'

/** Adding up pieces beats `replaceAll`, but each piece takes memory, and a long text can have millions. */
const SHORT_TEXT = 10_000

/** Replaces the first `most` occurrences of a text that is not empty. A `$` has no special meaning. */
export function replaceText(
  self: unknown,
  text: string,
  old: string,
  fresh: string,
  most = Infinity,
): string {
  let at = text.indexOf(old)
  if (at < 0) return text
  const short = IS_FULL && text.length < SHORT_TEXT
  let replaced = ''
  let done = 0
  let count = 0
  for (; at >= 0 && count < most; at = text.indexOf(old, done), count++) {
    if (short) replaced += text.slice(done, at) + fresh
    done = at + old.length
  }
  checkTextSize(limitsOf(self), text.length + count * (fresh.length - old.length))
  if (!short) replaced = text.slice(0, done).replaceAll(old, fresh.replaceAll('$', '$$$$'))
  return replaced + text.slice(done)
}

/** Checks a bound on the result's size: `$1` and `$&` can repeat a match, and `$'` most of the text. */
function checkPatternGrowth(limits: Limits, text: string, pattern: RegExp, fresh: string): void {
  const groups = fresh.match(/\$[&\d<]/g)?.length ?? 0
  const sides = fresh.match(/\$['`]/g)?.length ?? 0
  let size = text.length
  if ((size + 1) * (1 + fresh.length + (groups + sides) * size) <= limits.outputSize) return
  for (const match of text.matchAll(new RegExp(pattern, pattern.flags.replace('g', '') + 'g'))) {
    const longest = Math.max(...match.map((group) => group?.length ?? 0))
    size += fresh.length + groups * longest + sides * text.length - match[0].length
    checkTextSize(limits, size)
    // Browserify would take the word "global" for Node's, and fail to parse the runtime.
    if (!pattern.flags.includes('g')) break
  }
}

/** The plugin's own markup, such as `content`, stays safe, so what is put into it is escaped. */
function replaceInMarkup(self: unknown, markup: Markup, old: unknown, fresh: unknown, count: unknown): Text {
  const insert = (value: unknown): string => String(insertion(self, markup, value))
  let escaped: unknown
  if (typeof fresh === 'function' && old instanceof RegExp)
    escaped = (...match: unknown[]) => insert(fresh(...match))
  else if (isSafe(fresh) || !(old instanceof RegExp)) escaped = insert(fresh)
  // `$&` and `$<name>` stand for parts of the markup.
  else escaped = String(fresh).replace(/(\$(?:[$&]|<\w+>))|[^]/g, (one, part?: string) => part ?? insert(one))
  return copySafeness(markup, String(replace.call(self, markup.val, old, escaped, count)))
}

/** Replaces a text, at most `count` times, or what a regular expression matches. */
export function replace(
  this: unknown,
  value: unknown,
  old?: unknown,
  fresh?: unknown,
  count?: unknown,
): unknown {
  if (isKeywords(old) || isKeywords(fresh) || isKeywords(count)) {
    ;[old, fresh, count] = byPosition(['old', 'new', 'count'], [old, fresh, count])
  }
  if (IS_FULL && value instanceof Markup && isEscaping(this))
    return replaceInMarkup(this, value, old, fresh, count)
  if (old instanceof RegExp) {
    const text = textOf(value)
    if (typeof fresh !== 'function') checkPatternGrowth(limitsOf(this), text, old, String(fresh))
    // Nunjucks drops the safeness here, and only here.
    return text.replace(old, fresh as string)
  }
  if (typeof old === 'number') old = String(old)
  if (typeof old !== 'string' || !(isText(value) || typeof value === 'number')) return value
  const text = String(value)
  if (old === '') {
    checkTextSize(limitsOf(this), text.length + (text.length + 1) * String(fresh).length)
    return copySafeness(value, fresh + indexedItems(this, text).join(fresh as string) + fresh)
  }
  const most = count === undefined || count === -1 ? Infinity : Number(count)
  return copySafeness(value, replaceText(this, text, old, '' + fresh, most))
}

import { byKnownPosition, limitsOf } from '../../../builtins/arguments.js'
import { round as roundNumber } from '../../../builtins/numbers.js'
import { sort as sortItems, unique as uniqueItems } from '../../../builtins/ordering.js'
import { replace as replaceIn } from '../../../builtins/replace.js'
import { isMissing, isText, itemsOf, type Text } from '../../../builtins/values.js'
import { Fault } from '../../../errors/fault.js'
import type { Callable } from '../../../runtime/calls/caller.js'
import { isKeywords } from '../../../runtime/calls/keywords.js'
import { checkTextSize } from '../../../runtime/limits.js'
import { copySafeness } from '../../../runtime/values/safe-string.js'
import { distinct } from './distinct.js'
import { integerOf, numberOf } from './numbers.js'

function capitalize(value: unknown): Text {
  const capitalized = String(value ?? '').replace(/^./u, (first) => first.toUpperCase())
  return copySafeness(value, capitalized)
}

function truncate(this: unknown, value: unknown, ...args: unknown[]): Text {
  const [length, suffix] = byKnownPosition(['length', 'suffix'], args)
  const most = integerOf(length ?? 50, 'the length of truncate')
  if (most < 0) throw new Fault('the length of truncate cannot be negative')
  const text = String(value ?? '')
  if (text.length <= most) return copySafeness(value, text)
  const end = String(suffix ?? '...')
  checkTextSize(limitsOf(this), most + end.length)
  return copySafeness(value, text.slice(0, most) + end)
}

function replace(this: unknown, value: unknown, ...args: unknown[]): unknown {
  if (args.length < 2 && !isKeywords(args[0])) return value
  const [old, fresh, count] = byKnownPosition(['old', 'new', 'count'], args)
  const text = isText(value) ? value : String(value ?? '')
  return replaceIn.call(this, text, old instanceof RegExp ? old : String(old), fresh ?? '', count)
}

function reverse(this: unknown, value: unknown): unknown {
  if (isText(value)) return itemsOf(this, String(value)).toReversed().join('')
  return Array.isArray(value) ? value.toReversed() : (value ?? '')
}

function sort(this: unknown, value: unknown, ...args: unknown[]): unknown {
  if (!Array.isArray(value)) return value ?? ''
  return sortItems.call(this, value, ...(args.length > 0 ? args : [false, true]))
}

function unique(this: unknown, value: unknown, ...args: unknown[]): unknown {
  if (!Array.isArray(value)) return value ?? ''
  return args.length > 0 ? uniqueItems.call(this, value, ...args) : distinct(value)
}

function round(value: unknown, ...args: unknown[]): number | string {
  if (isMissing(value)) return ''
  const [precision, method] = byKnownPosition(['precision', 'method'], args)
  const decimals = integerOf(precision ?? 0, 'the precision of round')
  return roundNumber(numberOf(value, 'the input of round'), decimals, method)
}

/** Blueprint's filters. Arguments that only Nunjucks' filter of the name takes keep their meaning. */
export const filters: Record<string, Callable> = {
  capitalize,
  replace,
  reverse,
  round,
  sort,
  truncate,
  unique,
}

import type { Callable, Caller } from '../runtime/calls/caller.js'
import { lookUp } from '../runtime/calls/registered.js'
import { DEFAULT_LIMITS } from '../runtime/limits.js'
import { IS_FULL } from '../runtime/target.js'
import { escape, forceescape, makingHtml, safe } from './escaping.js'
import { format } from './format.js'
import { nl2br, striptags, urlencode, urlize, xmlattr } from './html.js'
import { batch, first, join, last, length, list, random, reverse, slice } from './lists.js'
import { abs, filesizeformat, float, int, round, sum } from './numbers.js'
import { attr, dump, tojson, withDefault } from './objects.js'
import { dictsort, groupby, max, min, sort, unique } from './ordering.js'
import { replace } from './replace.js'
import { map, reject, rejectattr, select, selectattr, type HigherFilter } from './selection.js'
import { tests } from './tests.js'
import { capitalize, center, indent, lower, string, title, trim, truncate, upper, wordcount } from './text.js'
import { entriesOf } from './values.js'
import { wordwrap } from './wordwrap.js'

export { createGlobals } from './globals.js'
export { tests }

/** Stands in when a user's code calls a filter itself, with any `this` or none. */
const BUILT_INS_ONLY: Caller = {
  limits: DEFAULT_LIMITS,
  filter: (name) => lookUp('filter', filters, name) as Callable,
  test: (name) => lookUp('test', tests, name) as Callable,
}

function withCaller(filter: HigherFilter): Callable {
  return function (value, ...args) {
    const self = this as Partial<Caller> | undefined
    const isCaller = self?.limits?.outputSize !== undefined && self.filter && self.test
    return filter(isCaller ? (self as Caller) : BUILT_INS_ONLY, value, ...args)
  }
}

const escapeFilter = IS_FULL ? makingHtml(escape) : escape

/** The built-in filters, by name. */
export const filters: Record<string, Callable> = {
  abs,
  attr,
  batch,
  capitalize,
  center,
  count: length,
  d: withDefault,
  default: withDefault,
  dictsort,
  dump,
  e: escapeFilter,
  escape: escapeFilter,
  filesizeformat,
  first,
  float,
  forceescape: IS_FULL ? makingHtml(forceescape) : forceescape,
  format,
  groupby,
  indent,
  int,
  items: entriesOf,
  join,
  last,
  length,
  list,
  lower,
  map: withCaller(map),
  max,
  min,
  nl2br,
  random,
  reject: withCaller(reject),
  rejectattr: withCaller(rejectattr),
  replace,
  reverse,
  round,
  safe,
  select: withCaller(select),
  selectattr: withCaller(selectattr),
  slice,
  sort,
  string,
  striptags,
  sum,
  title,
  tojson,
  trim,
  truncate,
  unique,
  upper,
  urlencode,
  urlize,
  wordcount,
  wordwrap,
  xmlattr: IS_FULL ? makingHtml(xmlattr) : xmlattr,
}

import type { Misspelling } from '../../errors/fault.js'
import type { Context } from './context.js'
import { namesIn, type Frame } from './frame.js'
import { isSafe } from '../values/safe-string.js'

/** A name that an import could give. `super` and `loop` are the language's own. */
const IMPORTABLE = /^(?!(super|loop)$)[\p{L}$][\p{L}\d$_]*$/u

const DATE_ADVICE =
  'The value is text, not a Date. Make one with a filter, such as toDate: (text) => new Date(text)'

const CONTEXT_ADVICE =
  'The page has it, but this template does not see the page. Add "with context" to the import, or pass it as an argument'

export function variableMisspelling(
  context: Context,
  outer: Frame | null,
  word: string,
  isCalled = false,
): Misspelling {
  const known = [...namesIn(outer), ...context.keys(), ...Object.keys(context.env.globals)]
  if (!known.includes(word) && context.render.page?.keys().includes(word))
    return { word, known: [], advice: CONTEXT_ADVICE }
  const advice =
    isCalled && IMPORTABLE.test(word)
      ? `If it is a macro of another file, write {% from "…" import ${word} %}: an include does not bring macros in`
      : undefined
  return { word, known, isVariable: true, advice }
}

export function memberMisspelling(holder: unknown, word: string): Misspelling {
  const isText = typeof holder === 'string' || isSafe(holder)
  const isDateMethod = word in Date.prototype && !(word in Object.prototype)
  if (isText && isDateMethod) return { word, known: [], advice: DATE_ADVICE }
  const known: string[] = []
  let from: unknown = holder === undefined || holder === null ? null : Object(holder)
  for (; from !== null && from !== Object.prototype; from = Object.getPrototypeOf(from)) {
    for (const name of Object.getOwnPropertyNames(from)) known.push(name)
  }
  return { word, known, advice: isText && /^\d{4}-\d\d-\d\d/.test(String(holder)) ? DATE_ADVICE : undefined }
}

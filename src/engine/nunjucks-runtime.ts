import { isIterable, isMissing } from '../builtins/values.js'
import { TemplateError } from '../errors/template-error.js'
import { isKeywords, takeKeywords, type Keywords } from '../runtime/calls/keywords.js'
import { getMember } from '../runtime/values/members.js'
import { copySafeness, isSafe, markSafe, SafeString } from '../runtime/values/safe-string.js'
import { lib } from './nunjucks-lib.js'

function numArgs(args: ArrayLike<unknown>): number {
  return args.length - (isKeywords(args[args.length - 1]) ? 1 : 0)
}

/** `body` gets an argument for each of `names`, given by position or by name, and then an object of the keywords. */
function makeMacro<Result>(
  names: string[],
  keywordNames: string[],
  body: (...args: never[]) => Result,
): (...args: unknown[]) => Result {
  return function (this: unknown, ...args) {
    // As in Nunjucks, a call with exactly the positional arguments gets no object added.
    if (numArgs(args) === names.length) return Reflect.apply(body, this, args) as Result
    const keywords: Record<string, unknown> = takeKeywords(args) ?? {}
    args.slice(names.length, names.length + keywordNames.length).forEach((value, index) => {
      keywords[keywordNames[index]] = value
    })
    const positional = names.map((name, index) => (index < args.length ? args[index] : keywords[name]))
    for (const name of names.slice(args.length)) delete keywords[name]
    return Reflect.apply(body, this, [...positional, keywords]) as Result
  }
}

/** The line and column count from 0, as those of tokens do. */
function ensureDefined<Value>(value: Value, lineno?: number, colno?: number): NonNullable<Value> {
  if (!isMissing(value)) return value as NonNullable<Value>
  const [line, column] = [lineno, colno].map((index) => (index === undefined ? undefined : index + 1))
  throw new TemplateError(`cannot print a value that is ${value}`, line, column)
}

function suppressValue(value: unknown, autoescape?: boolean): unknown {
  if (isMissing(value)) return ''
  return autoescape && !isSafe(value) ? lib.escape(String(value)) : value
}

function memberLookup(holder: unknown, key: unknown): unknown {
  const member = getMember(holder, key)
  return typeof member === 'function' ? (...args: unknown[]) => Reflect.apply(member, holder, args) : member
}

/** What filters and tags take from `nunjucks.runtime`, chiefly to return HTML and to accept keyword arguments. */
export const runtime = {
  SafeString,
  markSafe,
  copySafeness: (origin: unknown, text: unknown): string | SafeString => copySafeness(origin, String(text)),
  suppressValue,
  ensureDefined,
  memberLookup,
  makeMacro,
  makeKeywordArgs: <Values extends object>(values: Values): Values & Keywords =>
    Object.assign(values, { __keywords: true as const }),
  numArgs,
  fromIterator: (value: unknown): unknown =>
    typeof value === 'object' && !Array.isArray(value) && isIterable(value) ? [...value] : value,
  inOperator: lib.inOperator,
  isArray: lib.isArray,
  keys: lib.keys,
}

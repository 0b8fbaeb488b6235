import type * as Jsonc from 'jsonc-parser'
import { lazyPackage } from '../../text/lazy.js'
import { DataFault, duplicateKey, quoted } from './fault.js'
import { keysIn } from './json-survey.js'
import { MAX_DEPTH, tooDeep } from './limits.js'
import { numberOrText, setKey, type Mapping } from './values.js'

export const jsonc = lazyPackage<typeof Jsonc>('jsonc-parser')

const PROBLEMS: Record<string, string> = {
  InvalidNumberFormat: 'this is not a number',
  PropertyNameExpected: 'expected a key in double quotes',
  ValueExpected: 'expected a value',
  ColonExpected: 'expected ":" after the key',
  CommaExpected: 'expected "," before this',
  CloseBraceExpected: 'expected "}"',
  CloseBracketExpected: 'expected "]"',
  EndOfFileExpected: 'expected the end of the file, which holds one value. Put several in a list',
  InvalidCommentToken: 'a comment may not stand here',
  UnexpectedEndOfComment: 'this comment is never closed',
  UnexpectedEndOfString: 'this string is not closed on its line',
  UnexpectedEndOfNumber: 'this number is incomplete',
  InvalidUnicode: 'this string has a \\u without four hexadecimal digits',
  InvalidEscapeCharacter: 'this string has an unknown escape. Write a backslash as \\\\',
  InvalidCharacter: 'this string has a control character. Write a tab as \\t',
}

function countKeys(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0
  const isList = Array.isArray(value)
  const items: unknown[] = isList ? value : Object.values(value)
  let keys = isList ? 0 : items.length
  for (const item of items) keys += countKeys(item)
  return keys
}

/** `JSON.parse` drops a repeated key without a word, which shows as a key too few. */
function parseClean(text: string): unknown {
  const keys = keysIn(text)
  if (keys === undefined) return undefined
  try {
    const value: unknown = JSON.parse(text)
    return countKeys(value) === keys ? value : undefined
  } catch {
    return undefined
  }
}

function unexpected(found: string): string {
  const isMissing = /^(?:NaN|Infinity|undefined)$/.test(found)
  return `unexpected ${quoted(found)}. ${isMissing ? 'Write null for no value' : 'Keys and text go in straight double quotes'}`
}

/** What one of jsonc-parser's errors means. `found` is the text that it has stopped at. */
export const problemOf = (code: Jsonc.ParseErrorCode, found: string): string =>
  PROBLEMS[jsonc().printParseErrorCode(code)] ?? unexpected(found)

interface Open {
  value: Mapping | unknown[]
  /** The key of the value that comes next. */
  key: string
}

function parseCarefully(text: string): unknown {
  const top: unknown[] = []
  const outer: Open[] = []
  let open: Open = { value: top, key: '' }
  const add = (value: unknown): void => {
    if (Array.isArray(open.value)) open.value.push(value)
    else setKey(open.value, open.key, value)
  }
  const begin = (value: Mapping | unknown[], offset: number): void => {
    if (outer.length >= MAX_DEPTH) throw tooDeep(offset)
    outer.push(open)
    open = { value, key: '' }
  }
  const end = (): void => {
    const { value } = open
    open = outer.pop()!
    // A copy has no spare room, which is most of a short list.
    add(Array.isArray(value) ? value.slice() : value)
  }
  const visitor: Jsonc.JSONVisitor = {
    onObjectBegin: (offset) => begin({}, offset),
    onArrayBegin: (offset) => begin([], offset),
    onObjectEnd: end,
    onArrayEnd: end,
    onObjectProperty(name, offset) {
      if (Object.hasOwn(open.value, name)) throw duplicateKey(name, offset)
      open.key = name
    },
    onLiteralValue(value: unknown, offset, length) {
      // JSON has no leading zeros, so only a huge number can differ from what was typed.
      const isHuge = typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER
      add(isHuge ? numberOrText(value, text.slice(offset, offset + length)) : value)
    },
    onError(code, offset, length) {
      const problem = problemOf(code, text.slice(offset, offset + length))
      const cause = new SyntaxError(jsonc().printParseErrorCode(code))
      throw new DataFault(`invalid JSON: ${problem}`, offset, cause)
    },
  }
  jsonc().visit(text, visitor, { allowTrailingComma: true, allowEmptyContent: true })
  if (top.length === 0) throw new DataFault('this JSON file is empty. Write {} or [] for no data', 0)
  return top[0]
}

export function parseJson(text: string): unknown {
  const value = parseClean(text)
  return value === undefined ? parseCarefully(text) : value
}

import type * as Yaml from 'yaml'
import { DataFault } from './fault.js'
import { MAX_DEPTH, tooDeep } from './limits.js'
import { parseFlatYaml } from './yaml-flat.js'
import { yaml, YamlValues } from './yaml-values.js'

const OPTIONS = { uniqueKeys: false, resolveKnownTags: false, logLevel: 'silent' } as const

const REMEDIES: Partial<Record<Yaml.ErrorCode, string>> = {
  BLOCK_AS_IMPLICIT_KEY: '. Check the indentation, and put text that holds ": " in quotes',
  BAD_SCALAR_START: '. Put the text in quotes',
  TAG_RESOLVE_FAILED: '. Put text that starts with ! in quotes, or remove the tag',
  TAB_AS_INDENT: '. Indent with spaces',
}

/** YAML's own tags. Those that the parser is not asked to resolve leave their value as it is. */
const KNOWN_TAG =
  /^Unresolved tag: tag:yaml\.org,2002:(str|int|float|bool|null|map|seq|binary|timestamp|set|omap|pairs|merge)$/

const MOST_ERRORS = 100

/** Every line of a big file may have an error or a warning, each of which takes a kilobyte. */
function newComposer(): Yaml.Composer {
  const composer = new (yaml().Composer)(OPTIONS)
  const report = Reflect.get(composer, 'onError') as (...args: unknown[]) => void
  let errors = 0
  return Object.assign(composer as object, {
    onError(source: unknown, code: string, message: string, isWarning?: boolean) {
      // The parser only warns of an unknown tag, and so `!Hola mundo` would lose its first word.
      const isError = !isWarning || (code === 'TAG_RESOLVE_FAILED' && !KNOWN_TAG.test(message))
      if (isError && errors++ < MOST_ERRORS) report(source, code, message)
    },
  }) as unknown as Yaml.Composer
}

/** Broken lines such as "a: b: c" pile up in the parser as nesting does, and their own error says more. */
function firstMisplacedKey(parser: Yaml.Parser, text: string): DataFault | undefined {
  const [document] = newComposer().compose(parser.end())
  const error = document?.errors.find(({ code }) => code === 'BLOCK_AS_IMPLICIT_KEY')
  return error && faultOf(error, document, text)
}

/** The parser and composer recurse, so depth is watched while the text is still being read. */
function* tokensOf(text: string): Generator<Yaml.CST.Token> {
  const { Lexer, Parser } = yaml()
  const parser = new Parser()
  let errors = 0
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) {
      yield token
      if (token.type === 'error') errors++
    }
    if (errors > MOST_ERRORS) break
    // Besides collections, the stack holds the document and a scalar.
    if (parser.stack.length <= MAX_DEPTH + 2) continue
    const { offset } = parser.stack[MAX_DEPTH + 1]
    throw firstMisplacedKey(parser, text) ?? tooDeep(offset)
  }
  yield* parser.end()
}

/** The parser reports an unclosed quote where it gives up, which may be the end of the file. */
function offsetOf(error: Yaml.YAMLError, document: Yaml.Document.Parsed): number {
  let offset = error.pos[0]
  if (!/^Missing closing .quote/.test(error.message)) return offset
  yaml().visit(document, {
    Scalar(_, { range, type }) {
      if (type?.startsWith('QUOTE') && range?.[1] === error.pos[0]) offset = range[0]
    },
  })
  return offset
}

/** Text that starts with one of YAML's signs, as in `title: [WIP] post`. */
const NEEDS_QUOTES = /^\s*(?:- |[^:#]+: ) *(?:[*&!%@`|>].*\w|- |'\w|[["'{].*[\]"'}][^,]*\w)/

function faultOf(error: Yaml.YAMLError, document: Yaml.Document.Parsed, text: string): DataFault {
  const offset = offsetOf(error, document)
  const [line] = text
    .slice(text.lastIndexOf('\n', offset - 1) + 1)
    .slice(0, 500)
    .split('\n', 1)
  const remedy =
    REMEDIES[error.code] ?? (NEEDS_QUOTES.test(line) ? '. If this is text, put all of it in quotes' : '')
  const problem = error.message.split('\n', 1)[0].slice(0, 200) + remedy
  return new DataFault(`invalid YAML: ${problem}`, offset, error)
}

function isEmpty({ contents }: Yaml.Document.Parsed): boolean {
  return (
    contents === null || (yaml().isScalar(contents) && contents.type === 'PLAIN' && contents.source === '')
  )
}

export function parseFullYaml(text: string): unknown {
  let found: Yaml.Document.Parsed | undefined
  for (const document of newComposer().compose(tokensOf(text), true, text.length)) {
    const [error] = document.errors
    if (error) throw faultOf(error, document, text)
    if (isEmpty(document)) continue
    if (found) {
      const reason =
        'a second YAML document starts here. Make the documents a list, or give each its own file'
      throw new DataFault(reason, document.range[0])
    }
    found = document
  }
  return found ? new YamlValues().read(found.contents) : {}
}

export function parseYaml(text: string): unknown {
  return parseFlatYaml(text) ?? parseFullYaml(text)
}

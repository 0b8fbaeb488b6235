import { isUtf8 } from 'node:buffer'
import { po } from 'gettext-parser'
import { decodeFile } from '../../engine/decode-file.js'
import { TemplateError } from '../../errors/template-error.js'
import { withoutByteOrderMark } from '../../text/decode.js'
import { withLineFeeds } from '../../text/position.js'
import { decodeDeclared, decodeStrictly, errorAt, isKnownCharset, isUtf8Name } from '../charset.js'
import { flawOf, keyOf, type Message } from '../message.js'
import { createEntry, type Contents, type Entry } from './entry.js'
import { outlineOf, type Block, type Field } from './po-outline.js'

const CHARSET = /^[ \t]*(?:msgstr\s*)?"(?:[^"\n]*\\n)?Content-Type:[^\n]*?charset=(?:"\s*")?([\w.:-]+)/im
const CONTROLS: Record<string, string> = { a: '\x07', b: '\b', f: '\f', v: '\v' }
const ESCAPES = /((?:(?:\\[0-7]{1,3}|\\x[\da-fA-F]{1,2})(?:\\\n)?)+)|\\([^])/g
/** GNU gettext has three marks for flags. `#====` is a rule that someone has drawn. */
const FLAGS_MARK = /^#(?:[,!]|=(?!=))/
/** Commas and spaces part flags, but not in `range: 1..5`, nor between quotes. */
const FLAG = /(?:"[^"]*"|:\s+(?=\d)|[^\s,])+/g

/** `CHARSET` is what a template says before anyone has chosen one. */
function charsetIn(text: string): string | undefined {
  const charset = CHARSET.exec(text)?.[1]
  return charset?.toUpperCase() === 'CHARSET' ? undefined : charset
}

function decode(bytes: Buffer, path: string | undefined): string {
  const latin1 = bytes.toString('latin1')
  const charset = charsetIn(latin1)
  if (charset === undefined) return decodeFile(bytes, path)
  const refuse = (reason: string): never => {
    const source = withLineFeeds(bytes.toString())
    throw errorAt(reason, path, source, source.indexOf(`charset=`))
  }
  if (!isKnownCharset(charset)) refuse(`the charset ${charset} is unknown`)
  if (!isUtf8Name(charset) && /^(?!\xef\xbb\xbf)[^]*?[\x80-\xff]/.test(latin1) && isUtf8(bytes)) {
    refuse(`this file is saved as UTF-8, but its header says ${charset}. Write charset=UTF-8`)
  }
  return decodeDeclared(bytes, charset, 'the Content-Type header', path)
}

/** gettext-parser would read `\101` as "101" and `\a` as "a". Numeric escapes are bytes in the file's charset. */
function withPlainEscapes(quoted: string, charset: string, fail: (reason: string) => never): string {
  return quoted.replace(ESCAPES, (escape, numeric: string | undefined, letter: string) => {
    if (!numeric) return CONTROLS[letter] ?? escape
    const bytes = numeric
      .match(/\w+/g)!
      .map((code) => (code[0] === 'x' ? parseInt(code.slice(1), 16) : parseInt(code, 8)))
    const text =
      decodeStrictly(Buffer.from(bytes), charset) ?? fail(`an escape here is no character in ${charset}`)
    return text.replace(/["\\]/g, '\\$&')
  })
}

/** A name may hold spaces if a line number ends it, or if it stands between the marks of gettext 0.22. */
function referencesIn(line: string): string[] {
  return line.match(/\u2068.*?\u2069\S*|\S[^\u2068]*?:\d+(?=\s|$)|\S+/g) ?? []
}

function commentsOf({
  comments,
}: Block): Pick<Entry, 'comments' | 'extractedComments' | 'references' | 'flags'> {
  const after = (mark: RegExp): string[] =>
    comments.filter((line) => mark.test(line)).map((line) => line.replace(mark, ''))
  return {
    comments: after(/^#(?![.:,!]|=(?!=)) ?/),
    extractedComments: after(/^#\. ?/),
    references: after(/^#:/).flatMap(referencesIn),
    flags: [...new Set(after(FLAGS_MARK).flatMap((line) => line.match(FLAG) ?? []))],
  }
}

export function readPo(input: string | Buffer, path: string | undefined): Contents {
  const typed = typeof input === 'string' ? withoutByteOrderMark(input) : decode(input, path)
  const source = withLineFeeds(typed)
  const declared = charsetIn(source)
  const charset = declared && isKnownCharset(declared) ? declared : 'UTF-8'
  const fail = (reason: string, line: number): never => {
    throw new TemplateError(reason, line, 1).placeIn({ path, source })
  }
  // One string at a time, because gettext-parser's tables reorder numeric msgids and drop empty contexts.
  const valueOf = ({ quoted, line }: Field): string => {
    const plain = withPlainEscapes(quoted, charset, (reason) => fail(reason, line))
    return po.parse(`msgid "-"\nmsgstr "${plain}"\n`).translations['']['-'].msgstr[0]
  }
  const messageOf = (fields: Field[]): Message => ({
    msgid: '',
    ...Object.fromEntries(
      fields
        .filter(({ keyword }) => !keyword.startsWith('msgstr'))
        .map((field) => [field.keyword, valueOf(field)]),
    ),
  })

  const blocks = outlineOf(source, path)
  const trailer = blocks.pop()!.comments
  const lines = new Map<Entry, number>()
  const live = new Map<string, number>()
  for (const block of blocks) {
    const { fields, previous, obsolete } = block
    const entry = createEntry({
      ...messageOf(fields),
      ...commentsOf(block),
      msgstr: fields.filter(({ keyword }) => keyword.startsWith('msgstr')).map(valueOf),
      previous: previous.length > 0 ? messageOf(previous) : undefined,
      obsolete,
    })
    const { line } = fields.find(({ keyword }) => keyword === 'msgid')!
    const key = keyOf(entry)
    const flaw = key === '' ? undefined : flawOf(entry, entry.msgstr)
    if (flaw) fail(flaw, line)
    if (!obsolete && live.has(key)) fail(`this message is already defined on line ${live.get(key)}`, line)
    if (!obsolete) live.set(key, line)
    lines.set(entry, line)
  }
  return { entries: [...lines.keys()], lines, trailer, source: typed }
}

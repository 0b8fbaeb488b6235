import { Fault } from '../errors/fault.js'
import { checkTextSize } from '../runtime/limits.js'
import { copySafeness, isSafe } from '../runtime/values/safe-string.js'
import { byKnownPosition, limitsOf } from './arguments.js'
import { escape } from './escaping.js'
import { textOf, type Text } from './values.js'

// A no-break space is no place for a break, so this is not \s.
const AT_SPACES = /([ \t]+)/
const AT_SPACES_AND_HYPHENS = /([ \t]+)|(?<=\p{L}-?\p{L}-)(?=\p{L}-?\p{L})/u

/** Fills lines from words and the gaps between them, as Python's textwrap does. */
function* fillLines(
  chunks: string[],
  width: number,
  breakWords: unknown,
  atHyphens: unknown,
): Generator<string> {
  let started = false
  for (let index = 0; index < chunks.length;) {
    if (started && /^[ \t]/.test(chunks[index])) index++
    const line: string[] = []
    let room = width
    while (chunks[index]?.length <= room) {
      room -= chunks[index].length
      line.push(chunks[index++])
    }
    const word = chunks[index]
    if (word?.length > width && breakWords) {
      const head = word.slice(0, room)
      const hyphen = atHyphens ? head.lastIndexOf('-') : -1
      let end = hyphen > 0 && /[^-]/.test(head.slice(0, hyphen)) ? hyphen + 1 : room
      // The two halves of an emoji stay together.
      if (word.codePointAt(end - 1)! > 0xffff) end += end > 1 || line.length > 0 ? -1 : 1
      line.push(word.slice(0, end))
      chunks[index] = word.slice(end)
    } else if (word && line.length === 0) {
      line.push(chunks[index++])
    }
    if (!line.at(-1)?.trim()) line.pop()
    if (line.length > 0) {
      started = true
      yield line.join('')
    }
  }
}

/** Breaks lines so that none is longer than `width`. */
export function wordwrap(this: unknown, value: unknown, ...args: unknown[]): Text {
  const names = ['width', 'break_long_words', 'wrapstring', 'break_on_hyphens']
  const [given = 79, breakWords = true, wrapstring, atHyphens = true] = byKnownPosition(names, args)
  const width = Math.floor(given as number)
  if (!(width >= 1)) throw new Fault('wordwrap needs a width of 1 or more')
  // A safe `wrapstring` makes the result safe, as in Jinja, so then the text has to be escaped.
  const escapes = isSafe(wrapstring) && !isSafe(value)
  const glue = String(isSafe(value) ? escape(wrapstring ?? '\n') : (wrapstring ?? '\n'))
  const lines: string[] = []
  let size = -glue.length
  const add = (line: string): void => {
    checkTextSize(limitsOf(this), (size += line.length + glue.length))
    lines.push(escapes ? escape(line).val : line)
  }
  for (const paragraph of textOf(value)
    .replace(/\r?\n$/, '')
    .split(/\r\n?|\n/)) {
    const chunks = paragraph.split(atHyphens ? AT_SPACES_AND_HYPHENS : AT_SPACES).filter(Boolean)
    const before = lines.length
    for (const line of fillLines(chunks, width, breakWords, atHyphens)) add(line)
    if (lines.length === before) add('')
  }
  return copySafeness(escapes ? wrapstring : value, lines.join(glue))
}

import { Fault } from '../../errors/fault.js'
import { didYouMean } from '../../errors/suggest.js'
import { parseSpec } from '../extract/keywords.js'

export const HELP = `Usage: njk-xgettext [OPTION]... FILE...

Extracts translatable messages. The FILE - is standard input.

  -o, --output=FILE         the file to write, or - for standard output (default: messages.po)
  -k, --keyword=SPEC        look for this function too, with positions from 1:
                            t, t:2, n:1,2, p:1c,2 (a context), t:1,2,3t (three arguments)
  -k, --keyword             without a SPEC: drop the default keywords
  -L, --language=NAME       Nunjucks, Markdown, Swig, Handlebars, JavaScript, JSX, TypeScript,
                            TSX or HTML (default: by extension, or else Nunjucks)
  -f, --files-from=FILE     read the names of the files from FILE
  -D, --directory=FOLDER    look for the files in FOLDER; may be given several times
  -j, --join-existing       add to the output file, and keep what it holds
      --from-code=CHARSET   the charset of the files (default: UTF-8)
  -c, --add-comments[=TAG]  keep the comments before messages, or only those that start with TAG
      --force-po            write the file even if there are no messages
      --no-location         write no "#: file:line" comments
  -h, --help                show this text
`

/** Each flag's short name, and whether it takes a value. */
const FLAGS = {
  output: ['o', 'required'],
  keyword: ['k', 'optional'],
  language: ['L', 'required'],
  'files-from': ['f', 'required'],
  directory: ['D', 'required'],
  'join-existing': ['j', 'none'],
  'from-code': ['', 'required'],
  'add-comments': ['c', 'optional'],
  'force-po': ['', 'none'],
  'no-location': ['', 'none'],
  help: ['h', 'none'],
} as const

type Flag = keyof typeof FLAGS

/** Each flag's values, with '' for one that has none. */
export type Flags = Partial<Record<Flag, string[]>>

/** Node's `parseArgs` has no optional values, which xgettext's `-k` and `-c` need. */
export function parseFlags(
  argv: string[],
  isFile: (name: string, flags: Flags) => boolean,
): { flags: Flags; files: string[] } {
  const waiting = [...argv]
  const flags: Flags = {}
  const files: string[] = []
  /** Words after a bare `-k`, by their places among the keywords and the files. */
  const undecided: [keyword: number, file: number][] = []
  for (let word; (word = waiting.shift()) !== undefined;) {
    if (word === '--') files.push(...waiting.splice(0))
    else if (!/^-./.test(word)) files.push(word)
    else {
      const [, typed, attached] = (word[1] === '-' ? /^(--[^=]*)(?:=(.*))?$/s : /^(-.)(.+)?$/s).exec(word)!
      const names = Object.keys(FLAGS) as Flag[]
      const flag = names.find((name) => typed === `--${name}` || typed === `-${FLAGS[name][0]}`)
      if (!flag)
        throw new Fault(
          `unknown option ${typed}.${
            didYouMean(
              typed,
              names.map((name) => `--${name}`),
            ) || ' See --help'
          }`,
        )
      const takes = FLAGS[flag][1]
      if (takes === 'none' && attached !== undefined) {
        if (word[1] === '-') throw new Fault(`${typed} takes no value`)
        waiting.unshift(`-${attached}`)
      }
      const value =
        takes === 'required' ? (attached ?? waiting.shift()) : takes === 'optional' ? (attached ?? '') : ''
      if (value === undefined) throw new Fault(`${typed} needs a value`)
      const count = (flags[flag] ??= []).push(value)
      if (flag === 'keyword' && attached === undefined && /^[^-]/.test(waiting[0] ?? ''))
        undecided.unshift([count - 1, files.length])
    }
  }
  // `-k t` gives a spec, and `-k page.njk` a file. Only now are all the folders known.
  for (const [keyword, file] of undecided) {
    const word = files[file]
    const isSpec =
      word.includes(':') && !/^\w:[\\/]/.test(word)
        ? true
        : parseSpec(word) && (files.length > 1 || flags['files-from'])
    if (isSpec && !isFile(word, flags)) flags.keyword![keyword] = files.splice(file, 1)[0]
  }
  return { flags, files }
}

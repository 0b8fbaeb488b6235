// The files that belong to a site and took no part in this build, as with gulp's `since`. They may explain a name.
import { readFileSync } from 'node:fs'
import { extname, join } from 'node:path'
import { entriesOf } from '../../engine/not-found.js'
import { decodeLoosely } from '../../text/decode.js'
import { pathsIn } from '../../text/file-lists.js'
import type { Share } from './names.js'

const MOST_ENTRIES = 50_000
const DATA = ['.json', '.yaml', '.yml', '.toml']

function textAt(path: string): string {
  try {
    return decodeLoosely(readFileSync(path))
  } catch {
    return ''
  }
}

/** Nothing is read until there is a suspect. */
export class Unseen {
  private texts: string[] | undefined
  private isTooMany = false
  private hasPages = false
  private readonly answers = new Map<string, boolean>()

  /** `seen` are the templates of the build. Files of their kinds count, among the pages and in the `folders` of templates. */
  constructor(
    private readonly shares: readonly Share[],
    private readonly folders: string[],
    private readonly seen: ReadonlyMap<string, unknown>,
  ) {}

  /** Some of the site's pages may not have come. */
  get mayBePages(): boolean {
    this.texts ??= this.read()
    return this.hasPages || this.isTooMany
  }

  /** Where it is no key of front matter or of a data file. */
  mayRead = (name: string): boolean => this.mayHave(name, String.raw`(?!"?[ \t]*(?::|=[^=]))`)

  mayHave(name: string, after = ''): boolean {
    const texts = (this.texts ??= this.read())
    const word = String.raw`(?<![\p{L}\w])${name.replace(/[^\p{L}\w]/gu, '.')}(?![\p{L}\w])${after}`
    if (!this.answers.has(word))
      this.answers.set(
        word,
        texts.some((text) => text.includes(name) && new RegExp(word, 'u').test(text)),
      )
    return this.isTooMany || this.answers.get(word)!
  }

  private read(): string[] {
    const kinds = new Set(['.njk', '.md', ...Array.from(this.seen.keys(), (path) => extname(path))])
    const pages = [...new Set(this.shares.map(({ base }) => base))]
    const data = pathsIn(this.shares.flatMap(({ files }) => files))
    const folders = new Set([...pages, ...this.folders])
    const paths: string[] = []
    let entries = 0
    for (const folder of folders) {
      const isAmongPages = pages.some((base) => folder.startsWith(base))
      for (const entry of entriesOf(folder)) {
        const [path, kind] = [join(folder, entry.name), extname(entry.name)]
        if ((this.isTooMany = ++entries > MOST_ENTRIES)) return []
        if (entry.name[0] === '.' || entry.name === 'node_modules') continue
        if (entry.isDirectory()) folders.add(path)
        else if (kinds.has(kind) || (isAmongPages && DATA.includes(kind))) paths.push(path)
      }
    }
    const unseen = paths.filter((path) => !this.seen.has(path) && !data.has(path))
    this.hasPages = unseen.some(
      (path) => !DATA.includes(extname(path)) && pages.some((base) => path.startsWith(base)),
    )
    return unseen.map(textAt)
  }
}

// A template or a data file, as a text in which to look for what an output shows.
import { readFileSync } from 'node:fs'
import { isFile } from '../engine/file-loaders.js'
import type { Token } from '../html/tokens.js'
import { MARKDOWN_FILE } from '../runtime/values/marks.js'
import { decodeLoosely } from '../text/decode.js'
import { withLineFeeds } from '../text/position.js'
import { isIgnored } from '../warnings/ignore.js'
import { sketchOf, type Sketch } from './sketch.js'

const LONG = 20_000
const WORD = /[\p{L}\d]+/gu

/** Undefined for bytes that are no text. Tags can be read even where an accent cannot. */
export function textIn(bytes: Buffer): string | undefined {
  const text = decodeLoosely(bytes)
  return text.includes('\0') ? undefined : text
}

function wordsIn(text: string): Map<string, number[]> {
  const words = new Map<string, number[]>()
  for (const { 0: word, index } of text.matchAll(WORD)) {
    if (!words.has(word)) words.set(word, [])
    words.get(word)!.push(index)
  }
  return words
}

function offsetsIn(text: string, wanted: string): number[] {
  const offsets: number[] = []
  for (let at = text.indexOf(wanted); wanted && at !== -1; at = text.indexOf(wanted, at + 1)) offsets.push(at)
  return offsets
}

export class SourceFile {
  readonly source: string
  readonly isMarkdown: boolean
  private readonly hasIgnores: boolean
  private readonly tags = new Map<string, Token[]>()
  private words: Map<string, number[]> | undefined
  private sketched: Sketch | undefined

  constructor(readonly path: string) {
    // A loader's path may be no file.
    this.source = withLineFeeds((isFile(path) && textIn(readFileSync(path))) || '')
    this.isMarkdown = MARKDOWN_FILE.test(path)
    this.hasIgnores = this.source.includes('njk-ignore')
  }

  /** Most of a page's files do not have what is looked for, and are never parsed. */
  get sketch(): Sketch {
    return (this.sketched ??= sketchOf(this.path, this.source))
  }

  ignores(rule: string, line: number): boolean {
    return this.hasIgnores && isIgnored(rule, this.source, line)
  }

  /** Where a text stands, in the parts that can be printed. */
  offsetsOf(wanted: string): number[] {
    const starts = this.source.length < LONG ? offsetsIn(this.source, wanted) : this.byRarestWord(wanted)
    return starts.filter((start) => this.sketch.text.startsWith(wanted, start))
  }

  /** A long data file may be asked for thousands of texts, and must not be read through for each. */
  private byRarestWord(wanted: string): number[] {
    const words = (this.words ??= wordsIn(this.source))
    const [rarest] = Array.from(wanted.matchAll(WORD), (word) => ({
      lead: word.index,
      offsets: words.get(word[0]) ?? [],
    })).sort((a, b) => a.offsets.length - b.offsets.length)
    const starts = rarest?.offsets.map((offset) => offset - rarest.lead) ?? offsetsIn(this.source, wanted)
    return starts.filter((start) => start >= 0 && this.source.startsWith(wanted, start))
  }

  tagsOf(kind: 'start' | 'end', name: string): Token[] {
    const opening = kind === 'start' ? `<${name}` : `</${name}`
    if (!this.tags.has(opening)) {
      const tokens = this.source.toLowerCase().includes(opening) ? this.sketch.tokens : []
      this.tags.set(
        opening,
        tokens.filter((token) => token.kind === kind && token.name === name),
      )
    }
    return this.tags.get(opening)!
  }
}

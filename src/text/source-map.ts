import type * as GenMapping from '@jridgewell/gen-mapping'
import { relative, sep } from 'node:path'
import { lazyPackage } from './lazy.js'
import { positionOf } from './position.js'
import type { Traced } from './text-map.js'

const genMapping = lazyPackage<typeof GenMapping>('@jridgewell/gen-mapping')

/** The places that a validator may name: the start of a line, of a word, of a tag, and of what follows a tag or a quote. */
const STARTS = /^[^\n]|<|(?<=[\s>"'])\S/gm

const withSlashes = (path: string): string => path.replaceAll(sep, '/')

/** A standard source map. Its paths are relative to `base`, as gulp has them. */
export function sourceMapOf({ text, map }: Traced, name: string, base: string): GenMapping.EncodedSourceMap {
  const { GenMapping, maybeAddSegment, toEncodedMap } = genMapping()
  const mapping = new GenMapping({ file: withSlashes(name) })
  const names = new Map<string, string>()
  for (const { index } of text.matchAll(STARTS)) {
    const [{ line, column }, writer] = [positionOf(text, index), map.writerAt(index)]
    if (!writer) {
      maybeAddSegment(mapping, line - 1, column - 1)
      continue
    }
    const { path, source } = writer
    if (!names.has(path)) names.set(path, withSlashes(relative(base, path)))
    maybeAddSegment(
      mapping,
      line - 1,
      column - 1,
      names.get(path)!,
      writer.line - 1,
      writer.column - 1,
      null,
      source,
    )
  }
  return toEncodedMap(mapping)
}

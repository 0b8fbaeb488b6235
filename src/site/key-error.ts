import { readFileSync } from 'node:fs'
import { TemplateError, type Origin } from '../errors/template-error.js'
import { positionOf, withLineFeeds } from '../text/position.js'
import type { Document } from './stages.js'

/** The file that gave a page a variable, if a file did. */
function originOf({ data, dataFiles, frontMatter, source }: Document, name: string): Origin | undefined {
  const holder = data.findLast((values) => values !== undefined && Object.hasOwn(values, name))
  if (holder === undefined) return undefined
  if (holder === frontMatter) return { path: source.origin, source: source.text }
  const path = dataFiles?.get(holder)
  return path === undefined ? undefined : { path, source: readFileSync(path, 'utf8') }
}

/** The readers of data keep no positions, so the key is looked for as YAML, TOML and JSON spell one. */
function offsetOf(text: string, keys: string[]): number {
  let offset = 0
  for (const key of keys) {
    const word = `["']?${key.replace(/\W/g, '\\$&')}["']?[ \\t]*[:=\\].]`
    const rest = text.slice(offset)
    const unindented = key === keys[0] ? rest.search(new RegExp(`(?<=^\\[?)${word}`, 'm')) : -1
    offset += unindented >= 0 ? unindented : Math.max(0, rest.search(new RegExp(`(?<![\\w-])${word}`)))
  }
  return offset
}

/** An error at the key, such as `paginate.size`, in the front matter or data file that gave a page its value. */
export function keyError(document: Document, key: string, reason: string): TemplateError {
  const keys = key.split('.')
  const origin = originOf(document, keys[0])
  if (!origin) return new TemplateError(reason).placeIn({ path: document.source.origin })
  const source = withLineFeeds(origin.source!)
  const { line, column } = positionOf(source, offsetOf(source, keys))
  return new TemplateError(reason, line, column).placeIn({ path: origin.path, source })
}

/** A value as a message shows it. */
export function shown(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value)
  if (typeof value === 'function') return 'a function'
  if (typeof value !== 'object' || value === null) return String(value)
  return Array.isArray(value) ? 'a list' : 'an object'
}

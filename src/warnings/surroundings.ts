// The HTML around a place in a template, read from its source.
import type { Position } from '../syntax/tokens.js'
import type { Checked } from './rule.js'

export interface Around {
  before: string
  after: string
}

const REACH = 600

export function offsetOf(source: string, { lineno, colno }: Position): number {
  let start = 0
  for (let line = 0; line < lineno; line++) start = source.indexOf('\n', start) + 1
  return start + colno
}

export function positionAt(source: string, offset: number): Position {
  const lines = source.slice(0, offset).split('\n')
  return { lineno: lines.length - 1, colno: lines.at(-1)!.length }
}

export function textAround(source: string, start: number, end: number): Around {
  return { before: source.slice(Math.max(0, start - REACH), start), after: source.slice(end, end + REACH) }
}

/** The source on both sides of the `{{ … }}` or the tag that holds a place. */
export function aroundTag({ source, env }: Checked, at: Position): Around & { code: string } {
  const { tags } = env.opts
  const offset = offsetOf(source, at)
  const [print, tag] = [tags?.variableStart || '{{', tags?.blockStart || '{%'].map((mark) =>
    source.lastIndexOf(mark, offset),
  )
  const closer = print > tag ? tags?.variableEnd || '}}' : tags?.blockEnd || '%}'
  const [start, end] = [Math.max(print, tag, 0), source.indexOf(closer, offset) + closer.length]
  return { ...textAround(source, start, end), code: source.slice(start, end) }
}

export const isPrinted = (template: Checked, at: Position): boolean =>
  aroundTag(template, at).code.startsWith(template.env.opts.tags?.variableStart || '{{')

/** The text that comes before a place has opened one of some elements, and not closed it. */
export function isWithin(before: string, names: string): boolean {
  const tags = before.match(new RegExp(`</?(${names})(?=[\\s>])`, 'gi'))
  return tags !== null && tags.at(-1)![1] !== '/'
}

export const isInHtmlComment = (before: string): boolean =>
  before.lastIndexOf('<!--') > before.lastIndexOf('-->')

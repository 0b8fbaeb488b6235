// The map of what one call of a compiled function has written.
import { positionOf, startOfLine } from '../../text/position.js'
import { lastFrom, type Range } from '../../text/ranges.js'
import type { NotedPrint, TextMap, Writer } from '../../text/text-map.js'
import type { Loaded } from '../program.js'
import type { Render } from '../render.js'
import { mapFor } from './alignment.js'
import { Tracer } from './tracer.js'

/** A place in a template, as the parser counts: from 0. */
export interface Point {
  lineno: number
  colno: number
}

const IN_SOURCE = /* @__PURE__ */ Symbol()

/** Some text of a template. Its place is that of the token, before any white space was trimmed. */
export interface Typed extends Point {
  text: string
  /** Once it has been asked: the same text as a part of its source. A symbol keeps that out of the store. */
  [IN_SOURCE]?: TextMap
}

interface Entry extends Range {
  at: Point | Typed | undefined
  value: unknown
  /** The map of a text that another function has written. */
  inner: TextMap | undefined
  notes: object[] | undefined
}

/** A text of a template may have lost white space, as the body of `{% markdown %}` loses its indent. */
function mapInSource({ text, lineno, colno }: Typed, source: string): TextMap {
  const [word = ''] = /\S{1,20}/.exec(text) ?? []
  const token = startOfLine(source, lineno + 1) + colno
  const start = Math.max(source.indexOf(word, token), token)
  let end = start
  for (let count = text.replace(/\s+/g, '').length; count > 0 && end < source.length; end++)
    if (/\S/.test(source[end])) count--
  const writerAt = (offset: number): Writer => {
    const { line, column } = positionOf(source, start + offset)
    return { path: '', source, line, column }
  }
  return mapFor(
    { text: source.slice(start, end), map: { writerAt, notedPrints: () => [], hasNotes: false } },
    text,
  )
}

export class Sheet implements TextMap {
  /** Only while its function runs, so that a finished map keeps no render in memory. */
  private tracer: Tracer | undefined
  private entries: Entry[] | undefined = undefined
  private readonly path: string | undefined
  private readonly source: string | undefined
  hasNotes = false
  /** The length of what loops have set aside from the output so far. */
  aside = 0

  constructor(render: Render, { path, source }: Pick<Loaded, 'path' | 'source'>) {
    this.tracer = render.tracer ??= new Tracer(false)
    this.path = path
    this.source = source
  }

  // Compiled code calls these. `before` is the function's output so far, and each gives the text that is added to that.

  text(before: string, typed: Typed): string {
    return this.add(before, typed.text, typed, undefined, undefined, undefined)
  }

  print(before: string, at: Point, value: unknown, text: string): string {
    const tracer = this.tracer!
    const { notes, isWhole } = tracer
    const inner = tracer.mapOf(value, text)
    if (!isWhole && notes === undefined && inner === undefined) return text
    tracer.notes = undefined
    return this.add(
      before,
      text,
      at,
      typeof value === 'string' || value instanceof String ? value : undefined,
      inner,
      notes,
    )
  }

  /** `text` is what another function has just returned. */
  nest(before: string, text: string, at?: Point): string {
    const inner = this.tracer!.take(text)
    return inner || at ? this.add(before, text, at, undefined, inner, undefined) : text
  }

  /** The same for a layout, whose text takes the place of all before it. */
  replace(text: string): string {
    this.entries = undefined
    this.hasNotes = false
    return this.nest('', text)
  }

  end(text: string): string {
    const tracer = this.tracer!
    this.tracer = undefined
    return tracer.hand(text, this.entries && this)
  }

  private add(
    before: string,
    text: string,
    at: Entry['at'],
    value: unknown,
    inner: Entry['inner'],
    notes: Entry['notes'],
  ): string {
    const start = this.aside + before.length
    ;(this.entries ??= []).push({ start, end: start + text.length, at, value, inner, notes })
    if (notes !== undefined || inner?.hasNotes) this.hasNotes = true
    return text
  }

  writerAt(offset: number): Writer | undefined {
    const { path, source = '' } = this
    const { start = 0, at, value, inner } = lastFrom(this.entries ?? [], offset) ?? {}
    const deeper = inner?.writerAt(offset - start)
    if (at === undefined || path === undefined) return deeper
    const [line, column] = [at.lineno + 1, at.colno + 1]
    if (deeper?.value !== undefined && value !== undefined)
      (deeper.around ??= []).push({ path, source, line, column })
    if (deeper) return deeper
    const typed = 'text' in at && (at[IN_SOURCE] ??= mapInSource(at, source)).writerAt(offset - start)
    if (typed) return { path, source, line: typed.line, column: typed.column }
    return { path, source, line, column, value: value?.toString() }
  }

  notedPrints(): NotedPrint[] {
    return this.addNotedPrints([], 0)
  }

  /** One list serves all the sheets within, which would otherwise copy each print once for each level. */
  private addNotedPrints(prints: NotedPrint[], offset: number): NotedPrint[] {
    if (!this.hasNotes) return prints
    for (const { start, end, inner, notes } of this.entries!) {
      const from = offset + start
      if (notes) for (const note of notes) prints.push({ note, start: from, end: offset + end })
      if (inner instanceof Sheet) inner.addNotedPrints(prints, from)
      else if (inner)
        for (const print of inner.notedPrints())
          prints.push({ ...print, start: from + print.start, end: from + print.end })
    }
    return prints
  }
}

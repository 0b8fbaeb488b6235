import { PiecedMap, type Mapped, type NotedPrint, type TextMap, type Traced } from '../../text/text-map.js'
import { mapFor } from './alignment.js'

/**
 * Carries maps between the compiled functions of one render, whose results are plain strings. A whole map has every text and
 * print. Otherwise a text has a map only if it holds a print that a warning has noted, which costs next to nothing.
 */
export class Tracer {
  /** The output of the function that has returned last. */
  private last: Traced | undefined = undefined
  /** What is noted of the print that is under way. */
  notes: object[] | undefined = undefined
  /** Safe text is known by its object. A string has no identity, so it is known by its text. */
  private objects: Map<unknown, Traced> | undefined = undefined
  private strings: Map<unknown, Traced> | undefined = undefined
  /** Those of the strings. To look a text up reads all of it, which this spares nearly all others. */
  private lengths: Set<number> | undefined = undefined

  constructor(readonly isWhole: boolean) {}

  /** Has the print that is under way show up among the noted prints of the page. */
  note(note: object): void {
    ;(this.notes ??= []).push(note)
  }

  /** A function is about to return this text. */
  hand(text: string, map: TextMap | undefined): string {
    this.last = map && { text, map }
    return text
  }

  /** The same for a text that is joined from outputs which were kept. */
  handJoined(text: string, parts: string[]): string {
    let end = 0
    const pieces = parts.flatMap((part) => {
      const [map, start] = [this.mapOf(part, part), end]
      end += part.length
      return map ? { start, end, from: { start: 0, end: part.length }, map } : []
    })
    const hasNotes = pieces.some(({ map }) => map.hasNotes)
    return this.hand(text, pieces.length > 0 ? new PiecedMap(() => pieces, hasNotes) : undefined)
  }

  /** The map of the text that a function has just returned. */
  take(text: string): TextMap | undefined {
    const { last } = this
    this.last = undefined
    return last && mapFor(last, text)
  }

  /** The output that a function has just returned becomes a value, which may be printed at any later time. */
  keep<Value>(value: Value): Value {
    const { last } = this
    this.last = undefined
    return this.remember(value, last)
  }

  /** What a filter has made of an input. Whether the input's map still fits is found out when it is asked. */
  carry<Value>(result: Value, input: unknown): Value {
    const traced = this.traceOf(input)
    return traced === undefined || this.objects?.has(result) ? result : this.remember(result, traced)
  }

  /** `value` has this text, or was made of it. */
  remember<Value>(value: Value, mapped: Mapped | undefined): Value {
    if (mapped?.map === undefined) return value
    const traced = mapped as Traced
    if (typeof value !== 'string') {
      if (value instanceof String) (this.objects ??= new Map()).set(value, traced)
    } else if (value !== '') {
      ;(this.strings ??= new Map()).set(value, traced)
      ;(this.lengths ??= new Set()).add(value.length)
    }
    return value
  }

  /** The map of a value, as it is printed. */
  mapOf(value: unknown, text: string): TextMap | undefined {
    const traced = this.traceOf(value)
    return traced && mapFor(traced, text)
  }

  /**
   * The noted prints of the outputs that have come into a page as a part of another value, as with `~` or `join`. Such a
   * value has no map, so the whole output is looked for. One without a tag could stand there by chance. Each note
   * that is found leaves `wanted`.
   */
  printsJoinedInto(page: string, wanted: Set<object | undefined>): NotedPrint[] {
    const found: NotedPrint[] = []
    const outputs = new Set([...(this.objects?.values() ?? []), ...(this.strings?.values() ?? [])])
    for (const { text, map } of outputs) {
      if (wanted.size === 0) break
      const prints = map.hasNotes ? map.notedPrints().filter(({ note }) => wanted.has(note)) : []
      if (prints.length === 0 || !text.includes('<')) continue
      const at = page.indexOf(text.trim())
      if (at < 0) continue
      const offset = at - text.search(/\S/)
      for (const print of prints) {
        found.push({ ...print, start: offset + print.start, end: offset + print.end })
        wanted.delete(print.note)
      }
    }
    return found
  }

  private traceOf(value: unknown): Traced | undefined {
    if (typeof value !== 'string') return this.objects?.get(value)
    return this.lengths?.has(value.length) ? this.strings!.get(value) : undefined
  }
}

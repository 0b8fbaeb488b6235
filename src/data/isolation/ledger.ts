import { isObject, isPlainData } from './copy.js'
import { markOf, setMark, type Mark } from './ownership.js'
import { changesWhenRead, valuesOf } from './parts.js'
import { isOwnProxy } from './proxies.js'

/** Streams, connections and promises move on by themselves, and must not be set back. */
export function isLive(value: object): boolean {
  return !isPlainData(value) && ('then' in value || 'emit' in value)
}

/** Knows which objects outlive a page of one stream. */
export class Ledger {
  /** The copy of each of the caller's objects in the global data. A filter may hand a page such an original. */
  readonly globalCopies = new Map<object, object>()
  /** Large values that hold no data of pages, such as those of globals. */
  unrelated = new WeakSet<object>()
  /** The values that have been found to have more than `MANY_PARTS`. */
  readonly large = new WeakSet<object>()
  /** The objects within each of the caller's values that have been found bare. To ask again would cost more than a copy. */
  readonly vetted = new WeakMap<object, Set<object>>()
  /** Some page has met a Proxy of the plugin's. */
  hasProxies = false
  /** Class instances and all that they hold, which are used as they are, and whether each is known to be free of code. */
  private readonly instances = new WeakMap<object, boolean>()
  private readonly code = new WeakMap<object, object[]>()
  /** To read a `plain` copy changes nothing. That holds for the plugin's own getters too. */
  private readonly marks: Record<'unread' | 'plain', Mark>

  /** The copies of an earlier stream with the same `owner` count as this one's. */
  constructor(private readonly owner: object) {
    this.marks = { unread: { owner }, plain: { owner, isFreeOfCode: true } }
  }

  /** A working copy that several pages use. */
  isCopy(object: object): boolean {
    return markOf(object)?.owner === this.owner
  }

  /** Pages use it without a further copy. */
  isReady(object: object): boolean {
    return this.isCopy(object) || this.instances.has(object)
  }

  isShared(object: object): boolean {
    return this.isReady(object) || this.globalCopies.has(object)
  }

  addCopy(copy: object, kind: keyof Ledger['marks']): void {
    setMark(copy, this.marks[kind])
  }

  addInstance(instance: object): void {
    const found = [instance]
    for (const value of found) {
      if (this.isReady(value) || isLive(value) || isOwnProxy(value)) continue
      this.instances.set(value, false)
      for (const inner of valuesOf(value)) if (isObject(inner)) found.push(inner)
    }
  }

  /** It is known that no part of it changes by being read. */
  isFreeOfCode(object: object): boolean {
    return (
      (markOf(object)?.isFreeOfCode ?? this.instances.get(object)) || isOwnProxy(object) || isLive(object)
    )
  }

  /** The outermost parts of a value that may change by being read. */
  codeIn(value: object): object[] {
    if (this.code.has(value)) return this.code.get(value)!
    const found = new Set([value])
    const code: object[] = []
    for (const part of found) {
      if (changesWhenRead(part)) code.push(part)
      else
        for (const inner of valuesOf(part)) if (isObject(inner) && !this.isFreeOfCode(inner)) found.add(inner)
    }
    if (code.length === 0) for (const part of found) this.setFreeOfCode(part)
    else this.code.set(value, code)
    // As one shared list, they have one inventory.
    if (code.length > 0 && this.isShared(value)) this.addCopy(code, 'plain')
    return code
  }

  private setFreeOfCode(object: object): void {
    if (this.isCopy(object)) this.addCopy(object, 'plain')
    else if (this.instances.has(object)) this.instances.set(object, true)
  }
}

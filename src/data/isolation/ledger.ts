import { isObject, isPlainData } from './copy.js'
import { markOf, setMark, type Mark } from './marks.js'
import { changesWhenRead, nearParts } from './parts.js'
import { takeSnapshot } from './snapshot.js'
import type { View } from './view.js'

/** Streams, connections and promises move on by themselves, and must not be set back. */
function isLive(value: object): boolean {
  return !isPlainData(value) && ('then' in value || 'emit' in value)
}

/** Knows which objects outlive a page of one stream. */
export class Ledger {
  /** The copy of each of the caller's objects in the global data. A filter may hand a page such an original. */
  readonly globalCopies = new Map<object, object>()
  readonly views = new WeakMap<object, View>()
  /** Class instances and all that they hold, which are used as they are, and whether each holds code. */
  private readonly instances = new WeakMap<object, boolean | undefined>()
  private readonly marks = {
    unread: { owner: this },
    plain: { owner: this, holdsCode: false },
    withCode: { owner: this, holdsCode: true },
    view: { owner: this, holdsCode: false, isView: true },
    viewOfOnePage: { owner: undefined, holdsCode: false, isView: true },
  } satisfies Record<string, Mark>

  constructor(readonly allowsViews: boolean) {}

  /** A working copy that several pages use. */
  isCopy(object: object): boolean {
    return markOf(object)?.owner === this
  }

  /** Pages use it without a further copy. */
  isReady(object: object): boolean {
    return this.isCopy(object) || this.instances.has(object)
  }

  isShared(object: object): boolean {
    return this.isReady(object) || this.globalCopies.has(object)
  }

  addCopy(copy: object, isParsed = false): void {
    setMark(copy, isParsed ? this.marks.plain : this.marks.unread)
  }

  addView(view: View, isShared: boolean): void {
    this.views.set(view.proxy, view)
    setMark(view.proxy, isShared ? this.marks.view : this.marks.viewOfOnePage)
  }

  addInstance(instance: object): void {
    const found = [instance]
    for (const value of found) {
      if (this.isReady(value) || isLive(value)) continue
      this.instances.set(value, undefined)
      if (ArrayBuffer.isView(value)) continue
      for (const inner of takeSnapshot(value).values) if (isObject(inner)) found.push(inner)
    }
  }

  /** It, or a part near it, may change by being read. */
  holdsCode(object: object): boolean {
    const known = markOf(object)?.holdsCode ?? this.instances.get(object)
    if (known !== undefined) return known
    const answer = !isLive(object) && nearParts(object).some(changesWhenRead)
    if (this.isCopy(object)) setMark(object, answer ? this.marks.withCode : this.marks.plain)
    else if (this.instances.has(object)) this.instances.set(object, answer)
    return answer
  }
}

interface Entry<Value> {
  settings: string
  value: Value
  /** When it was last used, in characters asked for. */
  usedAt: number
}

/** How many times its own size a cache must have been asked for before it drops an entry that nobody has wanted. */
const PATIENCE = 4

/** Keeps what was made of a text for the life of the process, up to a total length of texts. */
export class TextCache<Value> {
  /** The least recently used comes first. */
  private readonly entries = new Map<string, Entry<Value>>()
  private size = 0
  private clock = 0

  constructor(private readonly mostSize: number) {}

  obtain(text: string, settings: string, make: () => Value): Value {
    const known = this.entries.get(text)
    const value = known?.settings === settings ? known.value : make()
    this.clock += weightOf(text)
    this.drop(text)
    if (this.makeRoom(weightOf(text))) {
      this.entries.set(text, { settings, value, usedAt: this.clock })
      this.size += weightOf(text)
    }
    return value
  }

  /** A site that is too large keeps its first templates. To always drop the oldest would drop each just before its next use. */
  private makeRoom(weight: number): boolean {
    while (this.size + weight > this.mostSize) {
      const [oldest] = this.entries
      if (oldest === undefined || this.clock - oldest[1].usedAt < PATIENCE * this.mostSize) return false
      this.drop(oldest[0])
    }
    return true
  }

  private drop(text: string): void {
    if (this.entries.delete(text)) this.size -= weightOf(text)
  }
}

/** Even the shortest text costs a function. */
const weightOf = (text: string): number => text.length + 200

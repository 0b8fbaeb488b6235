interface Entry<Value> {
  settings: string
  value: Value
  /** It has been asked for since the last sweep. */
  isUsed: boolean
}

/** A cache sweeps when it has had to refuse this many times its own size. */
const PATIENCE = 2

/** Even the shortest text costs a function. */
const weightOf = (text: string): number => text.length + 200

/**
 * Keeps what was made of a text for the life of the process, up to a total length of texts.
 * A site that is too large keeps its first templates. To drop the oldest would drop each just before its next use.
 */
export class TextCache<Value> {
  private readonly entries = new Map<string, Entry<Value>>()
  private size = 0
  private refused = 0

  constructor(private readonly mostSize: number) {}

  get(text: string, settings = ''): Value | undefined {
    const entry = this.entries.get(text)
    if (entry?.settings !== settings) return undefined
    entry.isUsed = true
    return entry.value
  }

  keep(text: string, value: Value, settings = ''): void {
    this.drop(text)
    if (this.size + weightOf(text) <= this.mostSize) {
      this.entries.set(text, { settings, value, isUsed: false })
      this.size += weightOf(text)
    } else if ((this.refused += weightOf(text)) > PATIENCE * this.mostSize) {
      this.sweep()
    }
  }

  private sweep(): void {
    this.refused = 0
    for (const [text, entry] of this.entries) {
      if (entry.isUsed) entry.isUsed = false
      else this.drop(text)
    }
  }

  private drop(text: string): void {
    if (this.entries.delete(text)) this.size -= weightOf(text)
  }
}

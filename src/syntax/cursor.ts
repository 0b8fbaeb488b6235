import type { Position } from './tokens.js'

/** A place in a text. Custom tags written for Nunjucks move it through these names. */
export class Cursor {
  index = 0
  readonly len: number
  protected line = 0
  protected lineStart = 0
  protected lineEnd: number

  constructor(readonly str: string) {
    this.len = str.length
    this.lineEnd = this.find('\n', 0)
  }

  /** Like `indexOf`, with the text's length for "not found". */
  protected find(text: string, from: number): number {
    const at = this.str.indexOf(text, from)
    return at < 0 ? this.len : at
  }

  /** Lines are counted from the last offset asked about, so that a pass over the text is linear. */
  protected lineAt(offset: number): number {
    while (offset > this.lineEnd && this.lineEnd < this.len) {
      this.line++
      this.lineStart = this.lineEnd + 1
      this.lineEnd = this.find('\n', this.lineStart)
    }
    while (offset < this.lineStart && this.line > 0) {
      this.line--
      this.lineEnd = this.lineStart - 1
      this.lineStart = this.lineEnd === 0 ? 0 : this.str.lastIndexOf('\n', this.lineEnd - 1) + 1
    }
    return this.line
  }

  protected columnAt(offset: number): number {
    this.lineAt(offset)
    return offset - this.lineStart
  }

  positionAt(offset: number): Position {
    return { lineno: this.lineAt(offset), colno: this.columnAt(offset) }
  }

  get lineno(): number {
    return this.lineAt(this.index)
  }

  get colno(): number {
    return this.columnAt(this.index)
  }

  isFinished(): boolean {
    return this.index >= this.len
  }

  current(): string {
    return this.str.charAt(this.index)
  }

  previous(): string {
    return this.str.charAt(this.index - 1)
  }

  currentStr(): string {
    return this.str.slice(this.index)
  }

  forward(): void {
    this.index++
  }

  forwardN(count: number): void {
    this.index += count
  }

  back(): void {
    this.index--
  }

  backN(count: number): void {
    this.index -= count
  }

  _matches(text: string): boolean {
    return this.str.startsWith(text, this.index)
  }

  _extractString(text: string): string | null {
    if (!this._matches(text)) return null
    this.index += text.length
    return text
  }

  _extractRegex(pattern: RegExp): RegExpMatchArray | null {
    const match = this.currentStr().match(pattern)
    if (match) this.index += match[0].length
    return match
  }
}

import { IS_FULL } from '../target.js'

/** Text that is markup already, and so is printed without escaping. */
export class SafeString {
  val: string
  length: number

  constructor(text: string) {
    this.val = typeof text === 'string' ? text : String(text ?? '')
    this.length = this.val.length
  }

  valueOf(): string {
    return this.val
  }

  toString(): string {
    return this.val
  }
}

// Templates call string methods on what macros return.
Object.setPrototypeOf(SafeString.prototype, String.prototype)
Object.defineProperty(SafeString.prototype, 'length', { value: 0, writable: true })

/** Markup that the plugin has made. Unlike the safe text of Nunjucks, it acts as text in `dump` and `in`. */
export class Markup extends SafeString {
  toJSON(): string {
    return this.val
  }
}

/** Finished HTML, such as a page's `content`, whatever the type of the output is. */
export class Html extends Markup {}

/** What the filter `escape` gives. It is safe as HTML, and in Markdown still literal text. */
export class Escaped extends SafeString {}

/** Only a plain string can be false. */
export const asHtml = (text: string): Html | '' => (text === '' ? '' : new Html(text))

/** Also true for a SafeString of the `nunjucks` package. Parsed data cannot pass for one. */
export function isSafe(value: unknown): value is SafeString {
  return value instanceof String && typeof (value as { val?: unknown }).val === 'string'
}

/** Marks a string as safe, or makes a function whose string results are. Other values are left alone. */
export function markSafe(value: string): SafeString
export function markSafe(value: unknown): unknown
export function markSafe(value: unknown): unknown {
  if (typeof value === 'string') return new SafeString(value)
  if (typeof value !== 'function') return value
  return function (this: unknown, ...args: unknown[]) {
    const result: unknown = value.apply(this, args)
    return typeof result === 'string' ? new SafeString(result) : result
  }
}

/** Gives `text` the safeness of the value that it was made from. */
export function copySafeness(origin: unknown, text: string): string | SafeString {
  if (IS_FULL && origin instanceof Html) return asHtml(text)
  if (IS_FULL && origin instanceof Markup) return new Markup(text)
  return isSafe(origin) ? new SafeString(text) : text
}

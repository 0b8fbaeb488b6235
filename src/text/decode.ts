const MARKS: Record<string, string> = { fffe: 'UTF-16LE', feff: 'UTF-16BE' }

/** The encoding that a byte-order mark names, or else UTF-8. */
export const encodingOf = (bytes: Buffer): string => MARKS[bytes.toString('hex', 0, 2)] ?? 'UTF-8'

/** The text without its mark. Throws for bytes that do not fit. */
export const decodeText = (bytes: Buffer): string =>
  new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes)

/** The same with U+FFFD for those bytes, for text that is only searched or shown. */
export const decodeLoosely = (bytes: Buffer): string => new TextDecoder(encodingOf(bytes)).decode(bytes)

/** The text before the first bytes that do not fit. A decoder does not say where it fails, so it is fed in steps. */
export function decodableStart(bytes: Buffer): string {
  let [text, done] = ['', 0]
  for (const step of [4096, 1]) {
    const decoder = new TextDecoder(encodingOf(bytes), { fatal: true })
    const feed = (start: number, end: number): string =>
      decoder.decode(bytes.subarray(start, end), { stream: true })
    try {
      for (text = feed(0, done); done < bytes.length; done += step) text += feed(done, done + step)
    } catch {
      // The fault lies within this step.
    }
  }
  return text
}

export function withoutByteOrderMark(text: string): string {
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text
}

const MARKS: Record<string, string> = { fffe: 'UTF-16LE', feff: 'UTF-16BE' }

/** The encoding that a byte-order mark names, or else UTF-8. */
export const encodingOf = (bytes: Buffer): string => MARKS[bytes.toString('hex', 0, 2)] ?? 'UTF-8'

/** The text without its mark. Throws for bytes that do not fit. */
export const decodeText = (bytes: Buffer): string =>
  new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes)

/** The same with U+FFFD for those bytes, for text that is only searched or shown. */
export const decodeLoosely = (bytes: Buffer): string => new TextDecoder(encodingOf(bytes)).decode(bytes)

/** The text before the first bytes that do not fit. A decoder does not say where it has failed, so this bisects. */
export function decodableStart(bytes: Buffer): string {
  let [text, fitting, failing] = ['', 0, bytes.length + 1]
  while (failing - fitting > 1) {
    const length = (fitting + failing) >>> 1
    try {
      const decoder = new TextDecoder(encodingOf(bytes), { fatal: true })
      text = decoder.decode(bytes.subarray(0, length), { stream: true })
      fitting = length
    } catch {
      failing = length
    }
  }
  return text
}

export function withoutByteOrderMark(text: string): string {
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text
}

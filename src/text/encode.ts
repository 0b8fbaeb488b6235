/** Text as UTF-8, in memory of its own. `Buffer.from` would use a pool, which a transfer to a worker empties. */
export function encodeText(text: string): Buffer {
  const bytes = Buffer.allocUnsafeSlow(Buffer.byteLength(text))
  bytes.write(text)
  return bytes
}

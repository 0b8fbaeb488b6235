const SLAB_SIZE = 512 * 1024
const MOST_BYTES_A_UNIT = 3

let slab = Buffer.alloc(0)
let used = 0

/**
 * Text as UTF-8. `Buffer.from` reads a text twice, to measure and to write, and allocates for all but
 * the smallest. This writes once, into a larger pool of the same kind as Node's own.
 */
export function encodeText(text: string): Buffer {
  const most = text.length * MOST_BYTES_A_UNIT
  if (most > SLAB_SIZE / 4) return Buffer.from(text)
  if (most > slab.length - used) {
    // New memory is mapped when it is first written to. That costs less in one go than between renders.
    slab = Buffer.allocUnsafeSlow(SLAB_SIZE).fill(0, 0, SLAB_SIZE - most)
    used = 0
  }
  const start = used
  const end = start + slab.write(text, start)
  used = (end + 7) & ~7
  return slab.subarray(start, end)
}

import { isUtf8 } from 'node:buffer'
import { readFileSync } from 'node:fs'
import { isFile } from '../../engine/file-loaders.js'
import type { Rule } from '../rule.js'

export const damagedBinary: Rule = {
  name: 'damaged-binary',
  about: 'gulp 5 reads every file as UTF-8 unless it is told not to, which ruins images and fonts.',
  file(bytes, path) {
    // Decoding puts U+FFFD for each byte that does not fit, and so always leaves valid UTF-8.
    if (!isUtf8(bytes) || !bytes.includes('\ufffd') || (isFile(path) && isUtf8(readFileSync(path))))
      return undefined
    const message =
      'gulp.src() has damaged this binary file by reading it as text. Give gulp.src() the option { encoding: false }'
    return { at: { lineno: 0, colno: 0 }, message }
  },
}

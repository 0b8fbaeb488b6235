import { readdirSync, readFileSync, statSync } from 'node:fs'
import { isDate, isProxy } from 'node:util/types'
import { isPlainData } from '../isolation/copy.js'
import { isOwnProxy } from '../isolation/proxies.js'

const LONGEST = 60
const CHUNK = 1 << 20

function digest(text: string): string {
  // Lone surrogates would all become one character in UTF-8.
  return process.getBuiltinModule('node:crypto').createHash('sha1').update(text, 'utf16le').digest('base64')
}

/**
 * A short text that changes whenever plain data does, at any depth. Undefined for a value that holds anything else,
 * such as a function, a getter, a proxy or a class instance: what those give cannot be known without asking.
 * An object for which `nameOf` gives something is known by that alone.
 */
export function fingerprint(
  value: unknown,
  nameOf?: (part: object) => number | string | undefined,
): string | undefined {
  const numbers = new Map<object, number>()
  const parts = [value]
  let text = ''
  while (parts.length > 0) {
    const part = parts.pop()
    if (text.length > CHUNK) text = digest(text)
    if (typeof part === 'function') return undefined
    if (typeof part === 'string') text += `${part.length}"${part}`
    else if (typeof part !== 'object' || part === null)
      text += `${typeof part}:${Object.is(part, -0) ? '-0' : String(part)};`
    else if (numbers.has(part)) text += `@${numbers.get(part)};`
    else if (nameOf?.(part) !== undefined) text += `#${nameOf(part)};`
    else {
      const isPlainDate = isDate(part) && Object.getPrototypeOf(part) === Date.prototype
      if (!isPlainDate && (!isPlainData(part) || (isProxy(part) && !isOwnProxy(part)))) return undefined
      numbers.set(part, numbers.size)
      const keys = Reflect.ownKeys(part)
      text += `${isPlainDate ? part.getTime() : Array.isArray(part)}{${keys.length};`
      for (const key of keys) {
        const property = Reflect.getOwnPropertyDescriptor(part, key)!
        if (!('value' in property)) return undefined
        parts.push(property.value, key)
      }
    }
  }
  return text.length > LONGEST ? digest(text) : text
}

/** The same for a file's bytes, for the names in a folder, or for the reason why neither can be read. */
export function fingerprintOfFile(path: string): string {
  try {
    return digest(statSync(path).isDirectory() ? readdirSync(path).join('/') : readFileSync(path, 'latin1'))
  } catch (error) {
    return String((error as NodeJS.ErrnoException).code)
  }
}

import * as types from 'node:util/types'
import { isPlainObject } from '../runtime/members.js'
import { isSafe } from '../runtime/safe-string.js'
import { hasPrivateFields } from './private-fields.js'

export function digest(data: string | NodeJS.ArrayBufferView): string {
  // Lone surrogates would all become one character in UTF-8.
  const bytes = typeof data === 'string' && /\p{Cs}/u.test(data) ? Buffer.from(data, 'utf16le') : data
  return process.getBuiltinModule('node:crypto').createHash('sha1').update(bytes).digest('base64')
}

/** The source of an object's class and of those that it extends. */
export function classSourceOf(instance: object): string {
  let source = ''
  for (
    let from = Object.getPrototypeOf(instance);
    from && from !== Object.prototype;
    from = Object.getPrototypeOf(from)
  ) {
    for (const [name, { value, get }] of Object.entries(Object.getOwnPropertyDescriptors(from))) {
      source += `${name}:${typeof value === 'object' ? '' : String(value ?? get)}`
    }
  }
  return source
}

function isOpaque(instance: object): boolean {
  const isNative = (from: object | null): boolean =>
    from !== null &&
    from !== Object.prototype &&
    (/\{\s*\[native code]/.test(String(Object.hasOwn(from, 'constructor') && from.constructor)) ||
      isNative(Object.getPrototypeOf(from)))
  return 'emit' in instance || hasPrivateFields(instance) || isNative(Object.getPrototypeOf(instance))
}

const CHUNK = 1 << 20

class Writer {
  text = ''

  constructor(private readonly seen: Map<object, number>) {}

  write(value: unknown): void {
    if (this.text.length > CHUNK) this.text = digest(this.text)
    if (typeof value === 'string') this.text += `${value.length}"${value}`
    else if (Object(value) !== value)
      this.text += `${typeof value}:${Object.is(value, -0) ? '-0' : String(value)};`
    else if (this.seen.has(value as object)) this.text += `@${this.seen.get(value as object)};`
    else {
      this.seen.set(value as object, this.seen.size)
      this.writeObject(value as object)
    }
  }

  private writeObject(value: object): void {
    if (types.isDate(value)) this.text += `date:${value.getTime()};`
    else if (isSafe(value) || types.isRegExp(value) || value instanceof URL)
      this.write(`${value.constructor.name}:${value}`)
    else if (ArrayBuffer.isView(value))
      this.write(value.constructor.name + digest(value as NodeJS.ArrayBufferView))
    else if (types.isMap(value) || types.isSet(value)) this.write([value.constructor.name, ...value])
    else if (typeof value === 'function')
      this.writeMembers(`${value.name}:${value}`, value, Object.keys(value))
    else if (Array.isArray(value)) this.writeMembers(`list:${value.length}`, value, Object.keys(value))
    else if (isPlainObject(value)) this.writeMembers('', value, Object.getOwnPropertyNames(value))
    else if (isOpaque(value)) throw new Error('its state cannot be seen')
    else {
      // An object made with `Object.create` inherits data.
      const keys = new Set(Object.getOwnPropertyNames(value))
      for (const key in value) keys.add(key)
      this.writeMembers(classSourceOf(value), value, [...keys])
    }
  }

  private writeMembers(kind: string, holder: object, keys: string[]): void {
    this.text += `{${kind.length}"${kind}`
    for (const key of [...keys, ...Object.getOwnPropertySymbols(holder)]) {
      this.write(key)
      this.write(Reflect.get(holder, key))
    }
    this.text += '}'
  }
}

/**
 * A short text that changes whenever a value does, at any depth. A function counts by its source.
 * Undefined if the value holds something that cannot be compared. `seen` is filled with the objects met.
 */
export function fingerprint(value: unknown, seen = new Map<object, number>()): string | undefined {
  const writer = new Writer(seen)
  try {
    writer.write(value)
  } catch {
    // Hidden state, a getter that throws, or nesting past the stack: the page is simply rendered.
    return undefined
  }
  return writer.text.length > 40 ? digest(writer.text) : writer.text
}

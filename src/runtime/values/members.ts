type Holder = Record<PropertyKey, unknown>

/** Keys that lead to prototypes and to `Function`. Only a data object's own key of such a name is read. */
export function isRestricted(key: PropertyKey): boolean {
  return (
    key === 'constructor' ||
    key === 'prototype' ||
    (typeof key === 'string' && key[0] === '_' && /^__(proto|(define|lookup)[GS]etter)__$/.test(key))
  )
}

/** Converts once, so that an object cannot pass the check as one key and be used as another. */
function toKey(key: unknown): PropertyKey {
  return typeof key === 'number' || typeof key === 'symbol' ? key : String(key)
}

/** `holder[key]` for a key that comes from a template. A missing holder gives undefined. */
export function getMember(holder: unknown, key: unknown): unknown {
  if (holder === undefined || holder === null) return undefined
  const name = toKey(key)
  if (isRestricted(name) && (typeof holder !== 'object' || !Object.hasOwn(holder, name))) return undefined
  return (holder as Holder)[name]
}

/** `holder[key] = value` for a key that comes from a template or from data. It never sets a prototype. */
export function setMember(holder: object, key: unknown, value: unknown): void {
  const name = toKey(key)
  if (name === '__proto__') {
    Object.defineProperty(holder, name, { value, writable: true, enumerable: true, configurable: true })
  } else {
    ;(holder as Holder)[name] = value
  }
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === Object.prototype || prototype === null
}

// What `installJinjaCompat()` turns on.
import { Fault } from '../../errors/fault.js'
import type { Callable } from '../calls/caller.js'
import { jinja, type Bound, type JinjaCompat } from './jinja-switch.js'
import { setMember } from './members.js'

type Dictionary = Record<string, unknown>

const LIST_METHODS: Record<string, (list: unknown[], a: unknown, b: unknown) => unknown> = {
  append: (list, item) => list.push(item),
  count: (list, item) => list.filter((other) => other === item).length,
  find: (list, item) => list.indexOf(item),
  insert: (list, index, item) => list.splice(index as number, 0, item),
  index: (list, item) => {
    if (!list.includes(item)) throw new Fault('the item is not in the list')
    return list.indexOf(item)
  },
  remove: (list, item) => list.splice(LIST_METHODS.index(list, item, undefined) as number, 1),
  pop: (list, index) => {
    if (index === undefined) return list.pop()
    if (!Object.hasOwn(list, index as number)) throw new Fault(`the list has no index ${index}`)
    return list.splice(index as number, 1)
  },
}

const own = (dict: Dictionary, key: string): unknown => (Object.hasOwn(dict, key) ? dict[key] : undefined)

const DICT_METHODS: Record<string, (dict: Dictionary, key: string, fallback?: unknown) => unknown> = {
  items: Object.entries,
  keys: Object.keys,
  values: Object.values,
  iteritems: Object.entries,
  iterkeys: Object.keys,
  itervalues: Object.values,
  has_key: Object.hasOwn,
  get: (dict, key, fallback) => (own(dict, key) === undefined ? fallback : dict[key]),
  pop: (dict, key, fallback) => {
    const value = DICT_METHODS.get(dict, key, fallback)
    if (value === undefined) throw new Fault(`the object has no key "${key}"`)
    delete dict[key]
    return value
  },
  popitem: (dict) => {
    const [first] = Object.entries(dict)
    if (!first) throw new Fault('the object is empty')
    delete dict[first[0]]
    return first
  },
  setdefault: (dict, key, fallback = null) => {
    if (!Object.hasOwn(dict, key)) setMember(dict, key, fallback)
    return dict[key]
  },
  update: (dict, other) => {
    for (const [key, value] of Object.entries(other ?? {})) setMember(dict, key, value)
    return null
  },
}

/** Python's method of that name. Its `pop` and `find` replace those of arrays. */
function jinjaMethod(holder: unknown, name: string, member: unknown): Callable | undefined {
  if (typeof (holder ??= {}) !== 'object') return undefined
  const isList = Array.isArray(holder)
  const methods: object = isList ? LIST_METHODS : DICT_METHODS
  if (!Object.hasOwn(methods, name) || (!isList && typeof member === 'function')) return undefined
  return (...args) => (methods as Record<string, Callable>)[name](holder, ...args)
}

/** Nunjucks' slices: always a list, and with bounds that are not clamped to the sequence. */
function jinjaSlice(items: ArrayLike<unknown>, start: Bound, stop: Bound, step: number): unknown[] {
  const length = items.length ?? 0
  const fromEnd = (bound: number): number => (bound < 0 ? bound + length : bound)
  const end = stop === undefined || stop === null ? (step < 0 ? -1 : length) : fromEnd(stop)
  const picked: unknown[] = []
  let i = fromEnd(start ?? (step < 0 ? length - 1 : 0))
  for (; i >= 0 && i <= length && (step < 0 ? i > end : i < end); i += step) picked.push(items[i])
  return picked
}

export function installInto(...switches: JinjaCompat[][]): () => void {
  const compat = { method: jinjaMethod, slice: jinjaSlice }
  for (const installs of switches) installs.push(compat)
  return () => {
    for (const installs of switches)
      if (installs.includes(compat)) installs.splice(installs.indexOf(compat), 1)
  }
}

/** Turns on `True`, `False`, `None` and Python's list and dict methods. Returns a function that undoes it. */
export function installJinjaCompat(): () => void {
  return installInto(jinja)
}

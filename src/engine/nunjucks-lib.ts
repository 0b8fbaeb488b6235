import { TemplateError } from '../errors/template-error.js'
import { escapeHtml } from '../runtime/values/escape.js'
import { setMember } from '../runtime/values/members.js'
import { contains } from '../runtime/values/operators.js'

type List<Item> = ArrayLike<Item> | null | undefined
type Attribute = string | number | null | undefined

const kindOf = (value: unknown): string => Object.prototype.toString.call(value).slice('[object '.length, -1)

function toArray<Item>(list: List<Item>): Item[] {
  return Array.prototype.slice.call(list ?? []) as Item[]
}

function getAttrGetter(attribute: Attribute): (item: unknown) => unknown {
  const keys = attribute ? String(attribute).split('.') : []
  const own = (holder: unknown, key: string): unknown =>
    Object.hasOwn(Object(holder), key) ? (holder as Record<string, unknown>)[key] : undefined
  return (item) => keys.reduce(own, item)
}

function groupBy<Item>(
  list: ArrayLike<Item>,
  by: Attribute | ((item: Item, index: number) => unknown),
  throwOnUndefined?: boolean,
): Record<string, Item[]> {
  const keyOf = typeof by === 'function' ? by : getAttrGetter(by)
  const groups: Record<string, Item[]> = {}
  toArray(list).forEach((item, index) => {
    const key = keyOf(item, index) as string
    if (key === undefined && throwOnUndefined) throw new TypeError(`item ${index} has no "${by}" to group by`)
    if (Object.hasOwn(groups, key)) groups[key].push(item)
    else setMember(groups, key, [item])
  })
  return groups
}

/** The general helpers that add-ons take from `nunjucks.lib`. */
export const lib = {
  TemplateError,
  escape: (text: string): string => escapeHtml(String(text)),
  isArray: (value: unknown): value is unknown[] => Array.isArray(value),
  isFunction: (value: unknown): boolean => typeof value === 'function',
  isObject: (value: unknown): boolean => kindOf(value) === 'Object',
  isString: (value: unknown): value is string => kindOf(value) === 'String',
  hasOwnProp: (object: object, key: PropertyKey): boolean => Object.hasOwn(object, key),
  keys: (object: object | null | undefined): string[] => Object.keys(object ?? {}),
  extend: <Target extends object, Source>(
    target: Target | null | undefined,
    source: Source,
  ): Target & Source => Object.assign(target ?? ({} as Target), source),
  inOperator: (item: unknown, container: unknown): boolean =>
    contains(item, container, 'the second argument'),
  getAttrGetter,
  groupBy,
  toArray,
  indexOf: <Item>(list: List<Item>, item: Item, from?: number): number => toArray(list).indexOf(item, from),
  without: <Item>(list: List<Item>, ...unwanted: unknown[]): Item[] =>
    toArray(list).filter((item) => unwanted.indexOf(item) === -1),
  each: <Item>(
    list: List<Item>,
    visit: (item: Item, index: number, list: Item[]) => void,
    self?: unknown,
  ): void => Array.prototype.forEach.call(list ?? [], visit, self),
  map: <Item, Result>(list: List<Item>, convert: (item: Item, index: number) => Result): Result[] =>
    toArray(list).map(convert),
  repeat: (text: string, count: number): string => String(text).repeat(count > 0 ? Math.ceil(count) : 0),
}

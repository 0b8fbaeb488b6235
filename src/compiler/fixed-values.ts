import type * as N from '../syntax/nodes.js'

export const NOT_FIXED = Symbol('not fixed')

/** The value of an expression that is made of literals alone. */
export function fixedValue(node: N.Node): unknown {
  switch (node.typename) {
    case 'Literal': {
      const { value } = node as N.Literal
      return typeof value === 'object' && value !== null ? NOT_FIXED : value
    }
    case 'Array': {
      const items: unknown[] = []
      for (const child of (node as N.List).children) {
        const item = fixedValue(child)
        if (item === NOT_FIXED) return NOT_FIXED
        items.push(item)
      }
      return items
    }
    case 'Dict': {
      const object: Record<string, unknown> = {}
      for (const { key, value } of (node as N.Dict).children) {
        const name =
          key.typename === 'Symbol' || key.typename === 'Literal' ? (key as N.Value).value : undefined
        const member = typeof name === 'string' && name !== '__proto__' ? fixedValue(value) : NOT_FIXED
        if (member === NOT_FIXED) return NOT_FIXED
        object[name as string] = member
      }
      return object
    }
    default:
      return NOT_FIXED
  }
}

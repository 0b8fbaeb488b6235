import * as N from '../syntax/nodes.js'

const LONGEST = 100

function spell(node: N.Node): string {
  switch (node.typename) {
    case 'Symbol':
      return (node as N.Name).value
    case 'Literal': {
      const { value } = node as N.Literal
      return typeof value === 'string' ? `'${value}'` : String(value ?? 'none')
    }
    case 'LookupVal': {
      const { target, val } = node as N.LookupVal
      const key = N.constantKey(node as N.LookupVal)
      return (
        spell(target) + (key !== undefined && /^[^\s.\d][^\s.-]*$/.test(key) ? `.${key}` : `[${spell(val)}]`)
      )
    }
    case 'FunCall':
      return `${spell((node as N.FunCall).name)}(${(node as N.FunCall).args.children.length > 0 ? '…' : ''})`
    case 'Filter':
      return `${spell((node as N.Filter).args.children[0])} | ${spell((node as N.Filter).name)}`
    case 'Group':
      return `(${(node as N.Group).children.map(spell).join(', ')})`
    case 'Or':
    case 'And': {
      const operator = node instanceof N.Coalesce ? '??' : node.typename.toLowerCase()
      return `${spell((node as N.BinOp).left)} ${operator} ${spell((node as N.BinOp).right)}`
    }
    case 'InlineIf': {
      const { body, cond, else_ } = node as N.InlineIf
      return `${spell(body)} if ${spell(cond)}${else_ ? ` else ${spell(else_)}` : ''}`
    }
    default:
      return '…'
  }
}

/** An expression as an error names it. */
export function labelOf(node: N.Node): string {
  const label = spell(node)
  return label.length > LONGEST ? `…${label.slice(-LONGEST)}` : label
}

/** `a.b.c` as its names, or nothing for any other expression. */
export function pathOf(node: N.Node): string[] {
  if (N.isName(node)) return [node.value]
  const key = node.typename === 'LookupVal' ? N.constantKey(node as N.LookupVal) : undefined
  const start = key === undefined ? [] : pathOf((node as N.LookupVal).target)
  return start.length > 0 ? [...start, key!] : []
}

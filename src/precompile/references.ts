import type { Template } from '../engine/environment.js'
import { locate } from '../runtime/failure.js'
import { ready } from '../runtime/async/promises.js'
import * as N from '../syntax/nodes.js'

/** Finds the template that `from` names, while precompiling. */
export interface Resolver {
  find(name: string, from: Template): Template | null
  /** Throws for a template that cannot be linked to. */
  check?(name: string, target: Template): void
  /** Throws for a template that must exist. Without this, a missing one is left for the run time. */
  refuse?(names: string[], from: Template): never
}

/** The names that an expression can give and spells out. `isComplete` is false if it can give others. */
function namesIn(node: N.Node | null): { names: string[]; isComplete: boolean } {
  if (node?.typename === 'Literal') return { names: [String((node as N.Literal).value)], isComplete: true }
  const { children, body, else_ } = (node ?? {}) as N.NodeList & N.InlineIf
  const isList = node?.typename === 'Array' || node?.typename === 'Group'
  const parts = isList
    ? children
    : node?.typename === 'InlineIf'
      ? [body, else_]
      : node?.typename === 'Or'
        ? [null, (node as N.Or).right]
        : undefined
  const found = parts?.map(namesIn) ?? []
  return {
    names: found.flatMap(({ names }) => names),
    isComplete: isList && found.every(({ isComplete }) => isComplete),
  }
}

/** A template that is named under one of these may never be needed. */
const CONDITIONAL = new Set(['If', 'Switch'])
const NAMING = new Set(['Include', 'Extends', 'Import', 'FromImport'])

/** The templates that a tree names statically. The text of a raw include takes the place of its tag. */
export function resolveReferences(
  root: N.Node,
  template: Template,
  resolver: Resolver,
): Map<string, Template> {
  const references = new Map<string, Template>()
  const resolve = (node: N.Include, isCertain: boolean): N.Node => {
    const { names, isComplete } = namesIn(node.template)
    const found = names.flatMap((name) => {
      const target = ready(resolver.find(name, template))
      return target ? [[name, target] as const] : []
    })
    if (isCertain && isComplete && found.length === 0 && !node.ignoreMissing)
      resolver.refuse?.(names, template)
    for (const [name, target] of node.raw ? [] : found) {
      resolver.check?.(name, target)
      references.set(name, target)
    }
    if (!node.raw || !isComplete || found.length === 0) return node
    return new N.Output(node.lineno, node.colno, [
      new N.TemplateData(node.lineno, node.colno, found[0][1].source),
    ])
  }
  for (const nodes: [N.Node, boolean][] = [[root, true]]; nodes.length > 0;) {
    const [node, isCertain] = nodes.pop()!
    const { children } = node as N.NodeList
    children?.forEach((child, index) => {
      if (!NAMING.has(child.typename)) return
      try {
        children[index] = resolve(child as N.Include, isCertain)
      } catch (error) {
        const { lineno, colno } = (child as N.Include).template
        throw locate(error, template, { line: lineno + 1, column: colno + 1 })
      }
    })
    N.eachChild(node, (child) => nodes.push([child, isCertain && !CONDITIONAL.has(node.typename)]))
  }
  return references
}

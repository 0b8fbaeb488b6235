import type { TagCall } from '../runtime/calls/extensions.js'
import * as N from '../syntax/nodes.js'
import { compileArguments } from './arguments.js'
import type { Emitter } from './emitter.js'
import { compileStatement } from './statements.js'

function namesCalledIn(node: N.Node | null, names: string[] = []): string[] {
  if (!node) return names
  const { name } = node as N.FunCall
  if ((node.typename === 'Filter' || node.typename === 'FunCall') && N.isName(name)) names.push(name.value)
  N.eachChild(node, (child) => namesCalledIn(child, names))
  return names
}

/** The value of a custom tag. Its bodies share the scope that the tag stands in. */
export function compileTagCall(e: Emitter, node: N.CallExtension): string {
  const contents = node.contentArgs ?? []
  const call: TagCall = {
    extension: node.extName,
    method: node.prop,
    takesCallback: node.typename === 'CallExtensionAsync',
    calls: e.options.async ? contents.map((body) => namesCalledIn(body)) : [],
  }
  if (call.takesCallback) e.usesAsyncTag = true
  const args = compileArguments(e, node.args?.children ?? [])
  const bodies = contents.map((body) =>
    body
      ? e.outputFunction(
          node,
          '',
          () => compileStatement(e, body),
          (text) => e.kept(node.takesMarks ? text : e.plain(text)),
        )
      : 'null',
  )
  const site = e.site(node, 'inside the tag at', `the extension "${node.extName}"`)
  const helper = e.options.async ? 'runTagAndWait' : 'runTag'
  return e.delegated(e.call(helper, 'c', e.hoist(JSON.stringify(call)), `[${args}]`, `[${bodies}]`, site))
}

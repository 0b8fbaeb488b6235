import { Mark } from '../runtime/values/marks.js'
import type * as N from '../syntax/nodes.js'
import { parametersOf } from './analysis.js'
import { quote, type Emitter } from './emitter.js'
import { compileValue } from './expressions.js'
import type { Scope } from './scope.js'
import { compileStatement } from './statements.js'
import { bindName, defineName, openScope } from './variables.js'
import { watched } from './watching.js'

/** The variable of a unit that holds the frame of the macro now running. See `Unit.seesCallee`. */
export const RUNNING = 'running'

/** Wraps the code of the current scope, so that call blocks that it invokes see its variables. */
export function shownToCallers(e: Emitter, code: string): string {
  const { scope } = e
  const isCallee = scope.isShared && scope.reach.at(-1)!.kind === 'macro'
  if (!scope.unit.seesCallee || !(isCallee || scope.kind === 'caller')) return code
  const before = e.variable('before')
  return `const ${before}=${RUNNING};${RUNNING}=${isCallee ? scope.frame : 'null'};try{${code}}finally{${RUNNING}=${before}}`
}

/**
 * In Nunjucks a call block sees the variables of the macro that it calls, in place of those around it.
 * Here it sees both. Those of a macro around it come first; other surroundings come second.
 */
function declareOuter(e: Emitter, scope: Scope): string {
  if (scope.kind !== 'caller' || !scope.unit.seesCallee) return ''
  const frames = [e.call('calleeFrames', RUNNING), scope.parent!.frame]
  if (scope.chain.at(-1)!.kind === 'macro') frames.reverse()
  return `const ${scope.outer}=${e.call('joinFrames', ...frames)};`
}

function bindParameters(e: Emitter, node: N.Macro): string {
  const { positional, defaulted } = parametersOf(node)
  const byKeyword = (name: string, otherwise: string): string =>
    `K&&${e.call('given', 'K', quote(name))}?K[${quote(name)}]:${otherwise}`
  const argument = (index: number, name: string, otherwise: string): string =>
    `A.length>${index}?A[${index}]:${byKeyword(name, otherwise)}`
  const caller = e.scope.slot('caller')
  let code = `const K=${e.call('takeKeywords', 'A')};`
  if (e.outline) {
    const parameters = positional.concat(defaulted.map(({ name }) => name))
    const { usesCaller, isShared } = e.scope
    code += `K&&${watched(e, 'keywords', node, 'K', { macro: node.name.value, parameters, usesCaller, isShared })};`
  }
  if (caller) code += `${caller}=${byKeyword('caller', 'void 0')};`
  positional.forEach((name, index) => (code += bindName(e, name, argument(index, name, 'void 0'))))
  defaulted.forEach(({ name, value }, index) => {
    code += `${e.scope.slot(name)}=${argument(positional.length + index, name, compileValue(e, value))};`
  })
  return `${code}\n`
}

/** A macro, or the body of a call block, as a plain function. */
export function compileMacroValue(e: Emitter, node: N.Macro): string {
  const code = e.inScope(node.body, (scope) => {
    const generate = (): string =>
      declareOuter(e, scope) +
      openScope(e) +
      bindParameters(e, node) +
      shownToCallers(e, compileStatement(e, node.body))
    return e.outputFunction(node, '...A', generate, (text) =>
      e.safe(text, scope.kind === 'caller' ? Mark.caller : Mark.macro),
    )
  })
  if (e.options.async) return e.call('asyncMacro', 'r', code)
  return e.call(e.options.isPrecompiled ? 'trust' : 'asMacro', code)
}

export function compileMacro(e: Emitter, node: N.Macro): string {
  return defineName(e, node.name.value, compileMacroValue(e, node), true)
}

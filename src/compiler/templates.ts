// The tags that involve other templates: include, import, extends and block.
import { syntaxError } from '../syntax/lexer.js'
import type * as N from '../syntax/nodes.js'
import { importedNames } from './analysis.js'
import { quote, type Emitter } from './emitter.js'
import { compileExpression, required } from './expressions.js'
import { RUNNING } from './macros.js'
import { addNamedTemplates } from './outline.js'
import { compileStatement } from './statements.js'
import { defineName, openScope } from './variables.js'
import { marked, watchedUnset } from './watching.js'

function compileLoad(e: Emitter, name: N.Node, site: string, mayBeMissing = false): string {
  if (e.outline && !mayBeMissing) addNamedTemplates(name, e.outline)
  const code = compileExpression(e, name)
  const wanted = e.options.isPrecompiled ? code : required(e, name, code, true)
  return e.awaited(e.call('load', 'r', 'T', `(t=${wanted},${site},t)`, String(mayBeMissing)))
}

export function compileInclude(e: Emitter, node: N.Include): string {
  const site = e.site(node.template, 'included from')
  const template = e.variable('template')
  const load = marked(e, 'include', node, compileLoad(e, node.template, site, !!node.ignoreMissing), {
    withoutContext: !!node.withoutContext,
  })
  const args = ['c', template, ...(node.withoutContext ? ['null', 'false'] : [e.scope.frame, 'true'])]
  let text: string
  if (node.raw) text = e.call('sourceOf', template)
  else if (node.values)
    text = e.delegated(e.call('includeWith', ...args, compileExpression(e, node.values), site))
  else text = e.delegated(e.call('include', ...args))
  if (e.options.isMarked) text = e.call('markedInclude', 'r', template, text)
  return `${site};const ${template}=${load};${node.withoutContext || node.raw ? '' : watchedUnset(e, node, template)}if(${template}!==null)${e.nested(text, node)}\n`
}

/** Runs the imported template, and leaves its context in the variable `module`. */
function compileModule(e: Emitter, node: N.Import | N.FromImport, module: string): string {
  const site = e.site(node.template, 'imported from')
  const context = e.call(
    'importContext',
    'c',
    compileLoad(e, node.template, site),
    String(!!node.withContext),
  )
  const run = e.delegated(`${module}.program.root(${module},${node.withContext ? e.scope.frame : 'null'})`)
  return `${site};const ${module}=${context};${run};`
}

export function compileImport(e: Emitter, node: N.Import): string {
  const module = e.variable('module')
  return compileModule(e, node, module) + defineName(e, node.target.value, e.call('moduleOf', module), false)
}

export function compileFromImport(e: Emitter, node: N.FromImport): string {
  const module = e.variable('module')
  let code = compileModule(e, node, module)
  for (const [name, alias] of importedNames(node)) {
    code += defineName(e, alias, e.call('imported', module, quote(name.value), e.site(name)), false)
  }
  return code
}

/** The layout runs once the rest of the top level has. From inside a block, `extends` only adds its blocks. */
export function compileExtends(e: Emitter, node: N.Extends): string {
  const site = e.site(node.template, 'extended by')
  const layout = e.call('extend', 'c', marked(e, 'extend', node, compileLoad(e, node.template, site), null))
  return e.scope.unit.name === undefined ? `${site};layout=${layout};layoutSite=p;\n` : `${site};${layout};\n`
}

/** The function for a template's top level or for a block. */
export function compileUnit(e: Emitter, at: N.Node, body: N.Node): string {
  return e.inScope(body, (scope) =>
    e.outputFunction(at, 'c,f', () => {
      const { name, usesSuper, seesCallee } = scope.unit
      const hasLayout = name === undefined && e.analysis.hasLayout
      let code = `${seesCallee ? `let ${RUNNING}=null;` : ''}${hasLayout ? 'let layout=null,layoutSite;' : ''}`
      if (name !== undefined && usesSuper) {
        // As in Nunjucks, the overridden block runs once, before this one, wherever super() stands.
        code += `${e.site(at, 'super() called from')};t=${e.call('parentBlock', 'c', 'P', quote(name))};`
        code += `const inherited=t&&${e.kept(e.delegated('t(c,f)'))};`
      }
      code += openScope(e) + compileStatement(e, body)
      if (!hasLayout) return code
      const frame = scope.isShared ? scope.frame : 'f'
      const text = e.delegated(`layout.root(c,${frame})`)
      return `${code}if(layout!==null){p=layoutSite;o=${e.isTraced ? `m.replace(${text})` : text}}`
    }),
  )
}

export function compileBlock(e: Emitter, node: N.Block): string {
  const name = node.name.value
  if (e.escaping !== undefined && e.escaping !== 'true' && e.escaping !== 'false') {
    throw syntaxError('a block cannot stand in an autoescape tag whose setting is not true or false', node)
  }
  if (e.analysis.blocks.get(name) === node) e.blocks.set(name, compileUnit(e, node, node.body))
  const text = e.delegated(e.call('block', 'c', quote(name), e.scope.frame, e.site(node, `block ${name} of`)))
  const isLeftToLayout = e.analysis.hasLayout && e.scope.unit.name === undefined
  return `${isLeftToLayout ? 'if(layout===null)' : ''}${e.nested(text, node)}\n`
}

import { filters } from '../../builtins/index.js'
import * as N from '../../syntax/nodes.js'
import type { CompiledTemplate, Finding, RuleDefinition } from '../rule.js'
import { isBetween, offsetOf, positionAt } from '../typed.js'

const HTML_COMMENT = /<!--[^]*?(-->|$)/g

/** A function or a filter of the user's may stand there for what it does, as in `{{ list.push(1) }}`. */
function isOnlyForItsText(node: N.Node, template: CompiledTemplate): boolean {
  const { outline } = template
  const { name, args } = node as N.FunCall
  if (node.typename === 'Filter')
    return Object.hasOwn(filters, (name as N.Name).value) && isOnlyForItsText(args.children[0], template)
  if (
    node.typename === 'Group' ||
    node.typename === 'InlineIf' ||
    node.typename === 'And' ||
    node.typename === 'Or'
  )
    return node.findAll(N.FunCall).length === 0
  if (node.typename !== 'FunCall') return (node as N.Literal).value !== ''
  const root = name.typename === 'LookupVal' ? (name as N.LookupVal).target : name
  return N.isName(root) && !!outline.scope.locals.get(root.value)?.isDefined
}

/** Where a statement starts to print something, if it does. */
function lostAt(node: N.Node, template: CompiledTemplate): number | undefined {
  const { source } = template
  if (node.typename === 'Include') return offsetOf(source, node)
  const [child] = node.typename === 'Output' ? (node as N.Output).children : []
  if (child === undefined) return undefined
  if (child.typename !== 'TemplateData')
    return isOnlyForItsText(child, template) ? offsetOf(source, child) : undefined
  const text = String((child as N.TemplateData).value)
  const start = source.indexOf(text, offsetOf(source, child))
  const opened = isBetween(source, start, '<!--', '-->') ? '<!--' : ''
  const shown = (opened + text).replace(HTML_COMMENT, (comment) => ' '.repeat(comment.length)).search(/\S/)
  return shown < 0 || start < 0 ? undefined : start + shown - opened.length
}

export const outsideBlocks: RuleDefinition = {
  about: 'In a template that extends a layout, text, output and includes outside its blocks are dropped.',
  template(template) {
    const { source, outline } = template
    if (!outline.alwaysExtends) return []
    const findings: Finding[] = []
    // All that lies between two blocks is one mistake.
    let isReported = false
    for (const node of outline.beside) {
      if (node.typename === 'Block') isReported = false
      const offset = isReported || node.typename === 'Block' ? undefined : lostAt(node as N.Node, template)
      if (offset === undefined || isBetween(source, offset, '<!--', '-->')) continue
      isReported = true
      const message =
        'this stands outside every block of a template that extends a layout, so it is lost. Move it into a block'
      findings.push({ at: positionAt(source, offset), message })
    }
    return findings
  },
}

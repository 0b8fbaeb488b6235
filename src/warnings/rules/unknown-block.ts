import { didYouMean } from '../../errors/suggest.js'
import type * as N from '../../syntax/nodes.js'
import type { Checked, Finding, Rule } from '../rule.js'
import { isInHtmlComment, offsetOf } from '../surroundings.js'

/** The blocks that stand outside all others. */
function outermost(node: N.Node | null): N.Block[] {
  if (node?.typename === 'Block') return [node as N.Block]
  if (node?.typename === 'If') return [(node as N.If).body, (node as N.If).else_].flatMap(outermost)
  return node?.typename === 'Root' || node?.typename === 'NodeList'
    ? (node as N.NodeList).children.flatMap(outermost)
    : []
}

const isEmpty = ({ body }: N.Block): boolean =>
  (body as N.NodeList).children.every(
    (node) => String(((node as N.Output).children?.[0] as N.Literal)?.value).trim() === '',
  )

function lostBlocks(template: Checked, chain: Checked[]): Finding[] {
  const { source, outline } = template
  const isKnown = (name: string): boolean =>
    chain.some((layout) => layout.outline.analysis.blocks.has(name)) ||
    chain.concat(template).some((one) => one.source.includes(`self.${name}(`))
  if (Array.from(outline.analysis.blocks.keys()).every(isKnown)) return []
  return outermost(outline.root).flatMap((block): Finding[] => {
    const name = block.name.value
    if (isKnown(name) || isEmpty(block) || isInHtmlComment(source.slice(0, offsetOf(source, block))))
      return []
    const known = [...new Set(chain.flatMap((layout) => [...layout.outline.analysis.blocks.keys()]))]
    const listed =
      known.length > 12 ? `${known.slice(0, 12).join(', ')} and ${known.length - 12} more` : known.join(', ')
    const remedy =
      didYouMean(name, known) || (known.length > 0 ? ` The layout has ${listed}` : ' Add it to the layout')
    return [{ at: block.name, message: `no layout has a block "${name}", so its content is lost.${remedy}` }]
  })
}

/** A layout that extends another has the same chain on nearly every page. */
const latest = new WeakMap<Checked, { chain: Checked[]; findings: Finding[] }>()

export const unknownBlock: Rule = {
  name: 'unknown-block',
  about: 'A block that no layout has is dropped, with all that it holds.',
  page(template, { layouts }) {
    const chain: Checked[] = []
    for (let layout = layouts.get(template); layout && !chain.includes(layout); layout = layouts.get(layout))
      chain.push(layout)
    if (chain.length === 0 || chain.some(({ outline }) => !outline)) return []
    const known = latest.get(template)
    if (known?.chain.length === chain.length && chain.every((layout, index) => layout === known.chain[index]))
      return known.findings
    const findings = lostBlocks(template, chain)
    if (!template.isPage) latest.set(template, { chain, findings })
    return findings
  },
}

import type { OuterBlock } from '../../compiler/outline.js'
import { didYouMean } from '../../errors/suggest.js'
import type { CompiledTemplate, Finding, RuleDefinition } from '../rule.js'
import { isBetween, offsetOf } from '../typed.js'

/** An outermost block of a layout that extends another only fills a place that lies further up. */
function nestsBlock({ outline }: CompiledTemplate, name: string): boolean {
  return outline.blocks.has(name) && !outline.beside.some((one) => 'name' in one && one.name.value === name)
}

function lostBlocks(template: CompiledTemplate, chain: CompiledTemplate[]): Finding[] {
  const { source, outline } = template
  const isKnown = (name: string): boolean =>
    chain.at(-1)!.outline.blocks.has(name) ||
    chain.some((layout) => nestsBlock(layout, name)) ||
    chain.concat(template).some((one) => one.outline.calledBlocks.has(name))
  const isLost = (block: OuterBlock): boolean =>
    !block.isBlank && !isKnown(block.name.value) && !isBetween(source, offsetOf(source, block), '<!--', '-->')
  const blocks = outline.beside.filter((one) => 'name' in one)
  return blocks.filter(isLost).flatMap((block) => {
    const name = block.name.value
    const known = [...new Set(chain.flatMap((layout) => [...layout.outline.blocks]))].filter(isKnown)
    const suggestion = didYouMean(name, known)
    // The layout that this page has not chosen may have the block.
    if (
      !suggestion &&
      chain.concat(template).some((one) => one.outline.choosesLayout && one !== chain.at(-1))
    )
      return []
    const listed =
      known.length > 12 ? `${known.slice(0, 12).join(', ')} and ${known.length - 12} more` : known.join(', ')
    const remedy = suggestion || (known.length > 0 ? ` The layout has ${listed}` : ' Add it to the layout')
    return { at: block.name, message: `no layout has a block "${name}", so its content is lost.${remedy}` }
  })
}

export const unknownBlock: RuleDefinition = {
  about: 'A block that no layout has is dropped, with all that it holds.',
  part(template, { layouts }) {
    const chain: CompiledTemplate[] = []
    for (let layout = layouts.get(template); layout && !chain.includes(layout); layout = layouts.get(layout))
      chain.push(layout)
    return chain.length === 0 || chain.some(({ outline }) => !outline) ? [] : lostBlocks(template, chain)
  },
}

import { lastResortOf } from '../../compiler/origins.js'
import type { Spot } from '../../compiler/spots.js'
import { holderOf, type Holder } from '../holders.js'
import type { Check, Checked, Finding, Rule } from '../rule.js'
import { aroundBlock, aroundTag } from '../surroundings.js'
import { subjectOf } from '../values.js'

const STARTS_BLOCK = /\{%[-+]?\s*block\s+([\w-]+)[^%]*%\}\s*$/
const ENDS_BLOCK = /^\s*\{%[-+]?\s*endblock/

function findingFor(spot: Spot, holder: Holder | undefined): Finding | undefined {
  if (holder === undefined) return undefined
  const message = `${subjectOf({ node: lastResortOf(spot.node) })} is undefined, so ${holder.name} is empty. Give it a value or a default, or put an "if" around it`
  return { at: spot, message, showsIn: (page) => holder.empty.test(page) }
}

function checkFor(spot: Spot, template: Checked): Check | undefined {
  const around = aroundTag(template, spot)
  if (spot.use !== 'print' && /\|\s*d(efault)?\b|\bor\b|\?\?/.test(around.code)) return undefined
  const finding = findingFor(spot, holderOf(around, template))
  if (finding) return () => finding
  // A value that is the whole of a block stands where a layout has that block.
  const block = ENDS_BLOCK.test(around.after) ? STARTS_BLOCK.exec(around.before)?.[1] : undefined
  if (block === undefined) return undefined
  return (_, story) =>
    findingFor(
      spot,
      aroundBlock(block, template, story)
        .map((place) => holderOf(place, template))
        .find(Boolean),
    )
}

export const emptyValue: Rule = {
  name: 'empty-value',
  about: 'An undefined value leaves an `href`, a `src`, a meta `content`, the `<title>` or a heading empty.',
  followsValues: true,
  blanks: { print: checkFor, text: checkFor, input: checkFor },
}

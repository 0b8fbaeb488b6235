import { lastResortOf } from '../../compiler/origins.js'
import type { Spot } from '../../compiler/spots.js'
import * as N from '../../syntax/nodes.js'
import { blockAround, holderOf, spotsOf } from '../holders.js'
import type { Check, CompiledTemplate, Finding, Rule, RenderFacts } from '../rule.js'
import { pieceAt } from '../surroundings.js'
import { subjectOf } from '../values.js'

const ATTRIBUTES = ['href', 'src', 'content']
/** The template says where a print stands. The page only has to show that such a place is empty. */
function isEmptyIn(page: string, holder: string): boolean {
  if (page.includes(` ${holder}=""`)) return true
  const pattern = ATTRIBUTES.includes(holder)
    ? String.raw`${holder}\s*=(?:\s*(["'])\s*\1|\s*>|\s+[\w-]+=)`
    : String.raw`<(${holder === 'h' ? 'h[1-6]' : holder})\b[^<]*>(?:\s|<[^<>]*>)*?</\1>`
  return new RegExp(pattern, 'i').test(page)
}

function checkAt(spot: Spot, template: CompiledTemplate, causeOf: () => string, holders?: string[]): Check {
  let holder: string | undefined
  /** A print that is a whole block is not, since each page may have another layout. */
  let isSettled = false
  function findHolder(facts: RenderFacts): void {
    const piece = pieceAt(template, spot)
    const hasFallback = spot.use !== 'print' && /\|\s*d(efault)?\b|\bor\b|\?\?/.test(piece.code)
    const block = piece.name !== '{{' || hasFallback ? null : blockAround(template, piece)
    holder = block === null ? undefined : spotsOf(template, piece, block, facts).map(holderOf).find(Boolean)
    isSettled = !block
  }
  const finding: Finding = {
    at: spot,
    showsIn(page: string, facts: RenderFacts) {
      if (!isSettled) findHolder(facts)
      return !!holder && (holders?.includes(holder) ?? true) && isEmptyIn(page, holder)
    },
    get message() {
      const name = ATTRIBUTES.includes(holder!)
        ? `the attribute ${holder}`
        : holder === 'h'
          ? 'the heading'
          : `the <${holder}>`
      return `${causeOf()}, so ${name} is empty. Give it a value or a default, or put an "if" around it`
    },
  }
  return () => (isSettled && !holder ? undefined : finding)
}

const checkFor = (spot: Spot, template: CompiledTemplate): Check =>
  checkAt(spot, template, () => `${subjectOf({ node: lastResortOf(spot.node) })} is undefined`)

/** Empty text at this place may be a default, and no value that somebody has chosen. */
export function mayBeEmptyDefault({ node }: Spot, { outline }: CompiledTemplate): boolean {
  const resort = lastResortOf(node)
  if (N.isName(resort)) return outline.vocabulary.emptyDefaults.includes(resort.value)
  return resort.typename === 'Literal' && node.typename !== 'InlineIf'
}

export const emptyValue: Rule = {
  name: 'empty-value',
  about: 'An undefined value leaves an `href`, a `src`, a meta `content`, the `<title>` or a heading empty.',
  followsValues: true,
  blanks: { print: checkFor, text: checkFor, input: checkFor },
  values: {
    print: (seenValue, facts) =>
      seenValue.value === ''
        ? checkAt(seenValue.spot, seenValue.template, () => 'the default here is empty text', [
            'href',
            'src',
          ])(seenValue, facts)
        : undefined,
  },
}

import type { RuleDefinition, SeenValue } from '../rule.js'
import { offsetOf } from '../typed.js'
import { subjectOf } from '../values.js'

/** A loop over these means to take one character at a time. */
const CHARACTER =
  /(char|character|letter|digit|number|initial|vowel|consonant|symbol|sign|glyph|emoji|star|dot|bit|key|cell|mark|grade|flag)$/i

const isPluralOf = (list: string, item: string): boolean =>
  [`${item}s`, `${item}es`, item.replace(/y$/, 'ies')].some(
    (plural) => plural !== item && list.endsWith(plural),
  )

const COMPARED_WITH_CHARACTER = /([\w$]+)\s*[=!]==?\s*(["']).\2/g

/** The loop's body asks which character it has got. */
function expectsCharacters({ spot, template: { source } }: SeenValue<'loop'>): boolean {
  const [body] = source.slice(offsetOf(source, spot)).split('endfor', 1)
  return [...body.matchAll(COMPARED_WITH_CHARACTER)].some(([, name]) => name === spot.detail.item)
}

export const loopOverText: RuleDefinition = {
  about:
    'A loop such as `for tag in tags` takes one character at a time if it gets one word in place of a list.',
  followsValues: true,
  values: {
    loop(seenValue) {
      const { value, spot } = seenValue
      const item = spot.detail.item.toLowerCase()
      if (typeof value !== 'string' || !/\p{L}{2}/u.test(value) || item.length < 3 || CHARACTER.test(item))
        return undefined
      if (!isPluralOf(spot.detail.list?.toLowerCase() ?? '', item) || expectsCharacters(seenValue))
        return undefined
      const message = `${subjectOf(spot.label)} is the text ${JSON.stringify(value.slice(0, 30))}, so this loop takes one character at a time`
      return { at: spot, message, remedy: 'Make it a list, even with one item' }
    },
  },
}

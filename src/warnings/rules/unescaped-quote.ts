import type { RuleDefinition } from '../rule.js'

export const unescapedQuote: RuleDefinition = {
  about: 'HTML such as `content` is not escaped, so a quote in it ends the attribute that holds it.',
  markup({ spot }) {
    const { quote } = spot
    if (quote === '') return undefined
    return {
      at: spot,
      message: '',
      remedy: 'Add "| forceescape"',
      showsIn(page, prints) {
        for (const { start, end, isLoose } of prints) {
          const { token, attribute, valueEnd = end } = isLoose ? {} : page.at(start, end)
          // Markup may close one attribute and open the next on purpose, and then no name holds a quote.
          if (valueEnd < end && token!.attributes.some(({ name }) => name.includes(quote)))
            return { message: `a quote in this value ends the attribute ${attribute}` }
        }
        return false
      },
    }
  },
}

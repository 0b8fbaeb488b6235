import type { RuleDefinition } from '../rule.js'
import type { Cut } from '../site-facts.js'

const shortened = (text: string): string => (text.length > 40 ? `${text.slice(0, 40)}…` : text)

function messageOf({ value, comment }: Cut): string {
  const effect = value === '' ? 'is empty' : `is only "${shortened(value)}"`
  return `YAML takes "${shortened(comment)}" for a comment, so the value ${effect}. Put the text in quotes, or a space after the # of a real comment`
}

export const cutText: RuleDefinition = {
  about: 'In YAML, a `#` after a space starts a comment, so the rest of the text is lost.',
  finishedPage: ({ data, files }) =>
    Array.from(new Set(data.flatMap(({ origin }) => origin.cuts?.(files) ?? [])), (cut) => ({
      place: cut.place,
      message: messageOf(cut),
    })),
}

import { wordOfKey } from '../../compiler/conditions.js'
import { isOnlyTested } from '../../compiler/vocabulary.js'
import { DENIALS, isDenial } from '../../runtime/watchers.js'
import type { RuleDefinition, RenderFacts } from '../rule.js'
import { filterOf, storedAt, subjectOf } from '../values.js'

/** These are also answers, settings and a language. `FALSE` is nothing else. */
const MAY_BE_A_VALUE = /^(no|off)$/i

function isMistaken(word: string, text: string, facts: RenderFacts): boolean {
  const vocabularies = facts.files().map(({ outline }) => outline.vocabulary)
  if (!vocabularies.every((one) => isOnlyTested(one, word))) return false
  if (!MAY_BE_A_VALUE.test(text)) return true
  return (
    !vocabularies.some(({ strings }) => strings.has(text)) &&
    facts.data.isUnquoted(word.replace(/^\./, ''), text)
  )
}

function messageOf(subject: string, text: string, comparison: string): string {
  const inYaml = MAY_BE_A_VALUE.test(text) ? ', or in YAML write false' : ''
  return `${subject} is the text "${text}", and any text counts as true. Compare it, as in ${comparison}${inYaml}`
}

/** By a list's first item, and then by its length and the key. Every page of a site may filter the same long list. */
const searched = new WeakMap<object, Map<string, number>>()

function denialIn(list: unknown[], key: string): string | undefined {
  const [first] = list
  if (typeof first !== 'object' || first === null) return undefined
  const path = key.split('.')
  const read = (item: unknown): unknown => path.reduce(storedAt, item)
  const known = searched.get(first) ?? searched.set(first, new Map()).get(first)!
  const search = `${list.length} ${key}`
  if (!known.has(search))
    known.set(
      search,
      list.findIndex((item) => isDenial(read(item))),
    )
  const value = read(list[known.get(search)!])
  return isDenial(value) ? value : undefined
}

export const textAsCondition: RuleDefinition = {
  about: 'In YAML `no` is text, and so is `FALSE` in a CSV file. A condition takes any text for true.',
  values: {
    condition({ spot, value }) {
      const text = value as string
      return {
        at: spot,
        message: messageOf(subjectOf(spot.label), text, `${spot.label} == "${DENIALS.get(text)}"`),
        showsIn: (_page, _prints, facts) => isMistaken(spot.detail, text, facts),
      }
    },
    filter(seenValue) {
      const { value, spot } = seenValue
      const { name, testedKey: key } = spot.detail
      if (key === undefined || !filterOf(seenValue) || !Array.isArray(value)) return undefined
      const text = denialIn(value, key)
      if (text === undefined) return undefined
      return {
        at: spot.detail,
        message: messageOf(`"${key}" of an item`, text, `${name}("${key}", "eq", "${DENIALS.get(text)}")`),
        showsIn: (_page, _prints, facts) => isMistaken(wordOfKey(key), text, facts),
      }
    },
  },
}

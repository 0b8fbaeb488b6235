import { didYouMean, nearest } from '../../errors/suggest.js'
import { tagKeyOf } from '../../text/tag-key.js'
import { placeAt } from '../build/names.js'
import type { RuleDefinition } from '../rule.js'

const OURS = ['pages', 'varargs', 'kwargs']

export const undefinedList: RuleDefinition = {
  about: "A page's own loop goes over a name that nothing in the build defines.",
  build({ buildNames, unseen, actingKeys }) {
    const { templates, gives, told, isGiven } = buildNames
    return [...templates.values()].flatMap(({ summary, isPage, pages }) =>
      Array.from(isPage && !summary.isForeign ? summary.vocabulary.lists : []).flatMap(([name, at]) => {
        // A page that also tests the name has allowed for its absence.
        const isTested = summary.vocabulary.reads.get(name)!.variables > at.count
        const isOurs = OURS.includes(name) && (name !== 'pages' || actingKeys.includes('tags'))
        if (isTested || isOurs || isGiven(name) || told.has(name) || unseen.mayHave(name)) return []
        // Of names that are equally near, the first wins.
        const known = [...summary.vocabulary.gives.keys(), ...[...gives.keys()].sort()]
        const remedy = didYouMean(name, known) || ' Give it a value, or put an "if" around the loop'
        const message = `"${name}" is defined nowhere, so this loop makes no turn.${remedy}`
        return { place: placeAt(summary, at), message, pages }
      }),
    )
  },
}

export const unknownTag: RuleDefinition = {
  about: '`tagged` asks for a tag that no page has, and a page has one with nearly the same name.',
  build({ buildNames, unseen, actingKeys }) {
    if (!actingKeys.includes('tags')) return []
    const given = new Set(buildNames.variablesNamed('tags').flatMap(([, tags]) => tags))
    const spellings = [...given]
      .filter((tag) => typeof tag === 'string' || typeof tag === 'number')
      .map(String)
    const byKey = new Map(spellings.sort().map((tag) => [tagKeyOf(tag), tag]))
    return [...buildNames.templates.values()].flatMap(({ summary, pages }) =>
      (summary.isForeign ? [] : summary.vocabulary.tags).flatMap((tag) => {
        const key = tagKeyOf(tag.value)
        const meant = byKey.has(key) ? undefined : nearest(key, byKey.keys())
        if (meant === undefined || unseen.mayHave(tag.value)) return []
        const message = `no page has the tag "${tag.value}". Did you mean "${byKey.get(meant)}"?`
        return { place: placeAt(summary, tag), message, pages }
      }),
    )
  },
}

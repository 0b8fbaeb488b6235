import { didYouMean, nearest } from '../../errors/suggest.js'
import { tagKeyOf } from '../../text/tag-key.js'
import { placeAt } from '../build/names.js'
import type { Rule } from '../rule.js'

const OURS = ['pages', 'varargs', 'kwargs']

export const undefinedList: Rule = {
  name: 'undefined-list',
  about: "A page's own loop goes over a name that nothing in the build defines.",
  build({ buildNames, unseen, actingKeys }) {
    let known: string[] | undefined
    return buildNames.withLists.flatMap(([summary, { isPage, pages }]) =>
      Array.from(isPage ? summary.vocabulary.lists : []).flatMap(([name, { at, count }]) => {
        // A page that also tests the name has allowed for its absence.
        const isTested = summary.vocabulary.reads.get(name)!.variables > count
        const isOurs = OURS.includes(name) && (name !== 'pages' || actingKeys.includes('tags'))
        if (
          isTested ||
          isOurs ||
          buildNames.isGiven(name) ||
          buildNames.hasTold(name) ||
          unseen.mayHave(name)
        )
          return []
        const remedy =
          didYouMean(name, (known ??= [...buildNames.gives.keys()].sort())) ||
          ' Give it a value, or put an "if" around the loop'
        return [
          {
            place: placeAt(summary, at),
            message: `"${name}" is defined nowhere, so this loop makes no turn.${remedy}`,
            pages,
          },
        ]
      }),
    )
  },
}

export const unknownTag: Rule = {
  name: 'unknown-tag',
  about: '`tagged` asks for a tag that no page has, and a page has one with nearly the same name.',
  build: ({ buildNames, unseen, actingKeys }) =>
    buildNames.withLists.flatMap(([summary, { pages }]) =>
      (actingKeys.includes('tags') ? summary.vocabulary.tags : []).flatMap((tag) => {
        const key = tagKeyOf(tag.value)
        const meant = buildNames.tags.has(key) ? undefined : nearest(key, [...buildNames.tags.keys()].sort())
        if (meant === undefined || unseen.mayHave(tag.value)) return []
        return [
          {
            place: placeAt(summary, tag),
            message: `no page has the tag "${tag.value}". Did you mean "${buildNames.tags.get(meant)}"?`,
            pages,
          },
        ]
      }),
    ),
}

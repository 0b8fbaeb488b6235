import type { Word } from '../../compiler/spots.js'
import { didYouMean } from '../../errors/suggest.js'
import type { Finding, RuleDefinition } from '../rule.js'

function unknownAmong(names: Word<unknown>[], table: object, kind: 'filter' | 'test'): Finding[] {
  return names
    .filter(({ value }) => !Object.hasOwn(table, String(value)))
    .map((at) => {
      const name = String(at.value)
      const remedy = didYouMean(name, Object.keys(table)) || ' Add it in manageEnv'
      return { at, message: `there is no ${kind} "${name}", so a page that gets here will fail.${remedy}` }
    })
}

export const unknownFilter: RuleDefinition = {
  about: 'A filter or a test that does not exist is used in a branch that no page has taken yet.',
  template: ({ outline, env }) =>
    unknownAmong(outline.filters, env.filters, 'filter').concat(
      unknownAmong(outline.tests, env.tests, 'test'),
    ),
}

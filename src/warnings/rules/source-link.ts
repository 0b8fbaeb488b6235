import { dirname, relative, sep } from 'node:path'
import { didYouMean } from '../../errors/suggest.js'
import type { Rule } from '../rule.js'
import type { DeadSource } from '../site-facts.js'
import { whereTyped } from '../values.js'

function adviceFor({ path, sources }: DeadSource, folder: string): string {
  const nameOf = (source: string): string => relative(folder, source).replaceAll(sep, '/')
  const [wanted, known] = [nameOf(path), Array.from(sources.keys(), nameOf)]
  const namesake = known.find((one) => one.split('/').at(-1) === wanted.split('/').at(-1))
  const hint = namesake ? ` Did you mean "${namesake}"?` : didYouMean(wanted, known)
  return hint || ' It may be a draft, or lie outside the glob'
}

export const sourceLink: Rule = {
  name: 'source-link',
  about: 'A link leads to a `.md` file that is no page of the build.',
  output: (_, facts) =>
    facts.deadSources.map((link) => {
      const folder = dirname(facts.own.path)
      return {
        ...whereTyped([link.name, encodeURI(link.name)], facts),
        message: `"${link.name}" is no page of this build, so the link is dead.`,
        advice: () => adviceFor(link, folder),
      }
    }),
}

import { dirname, relative, sep } from 'node:path'
import { didYouMean } from '../../errors/suggest.js'
import type { Finding, RenderFacts, RuleDefinition } from '../rule.js'
import type { DeadSource } from '../site-facts.js'
import { positionAt } from '../typed.js'

function adviceFor({ path, sources }: DeadSource, folder: string): string {
  const nameOf = (source: string): string => relative(folder, source).replaceAll(sep, '/')
  const [wanted, known] = [nameOf(path), Array.from(sources.keys(), nameOf)]
  const namesake = known.find((one) => one.split('/').at(-1) === wanted.split('/').at(-1))
  const hint = namesake ? ` Did you mean "${namesake}"?` : didYouMean(wanted, known)
  return hint || ' It may be a draft, or lie outside the glob'
}

/** Without `check()`, a page's map has no typed text, so the link is looked up in the page's own templates. */
function whereTyped(name: string, facts: RenderFacts): Pick<Finding, 'file' | 'at'> {
  for (const file of facts.files()) {
    const offset = [name, encodeURI(name)].map((text) => file.source.indexOf(text)).find((at) => at >= 0)
    if (offset !== undefined) return { file, at: positionAt(file.source, offset) }
  }
  return { at: { lineno: 0, colno: 0 } }
}

export const sourceLink: RuleDefinition = {
  about: 'A link leads to a `.md` file that is no page of the build.',
  output: (_, facts) =>
    facts.deadSources.map((link) => {
      const folder = dirname(facts.own.path)
      return {
        ...whereTyped(link.name, facts),
        message: `"${link.name}" is no page of this build, so the link is dead.`,
        advice: () => adviceFor(link, folder),
      }
    }),
}

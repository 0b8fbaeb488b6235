import type { Name } from '../../syntax/nodes.js'
import type { Checked, Finding, Rule } from '../rule.js'
import { aroundTag } from '../surroundings.js'

/** Every page that imports a template misses the same names. */
const known = new WeakMap<Name, Finding[]>()

function findingsAt(read: Name, template: Checked): Finding[] {
  const message = `"${read.value}" is a variable of the page, which an imported template cannot see. Add "with context" to the import, or pass it as an argument`
  // A template that asks whether a name is defined has allowed for its absence.
  const isOptional = /\bis (not )?(defined|undefined|callable)\b/.test(aroundTag(template, read).code)
  return isOptional ? [] : [{ at: read, message }]
}

export const withoutContext: Rule = {
  name: 'without-context',
  about: "An imported macro does not see the page's variables, unless the import says `with context`.",
  page(template, story) {
    const findings: Finding[] = []
    story.missed.get(template)?.forEach((name) => {
      if (!story.variables().has(name)) return
      const [read] = template.outline.reads.get(name)!
      if (!known.has(read)) known.set(read, findingsAt(read, template))
      findings.push(...known.get(read)!)
    })
    return findings
  },
}

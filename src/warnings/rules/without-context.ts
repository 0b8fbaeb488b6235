import type { Rule } from '../rule.js'
import { aroundTag } from '../surroundings.js'

export const withoutContext: Rule = {
  name: 'without-context',
  about: "An imported macro does not see the page's variables, unless the import says `with context`.",
  page(template, story) {
    return [...(story.missed.get(template) ?? [])].flatMap((name) => {
      if (!story.variables().has(name)) return []
      const { names } = template.outline.analysis
      const read = names.find(({ node, scope }) => node.value === name && !scope.names().includes(name))
      const message = `"${name}" is a variable of the page, which an imported template cannot see. Add "with context" to the import, or pass it as an argument`
      // A template that asks whether a name is defined has allowed for its absence.
      const isOptional =
        read && /\bis (not )?(defined|undefined|callable)\b/.test(aroundTag(template, read.node).code)
      return read && !isOptional ? [{ at: read.node, message }] : []
    })
  },
}

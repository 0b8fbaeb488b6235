import * as N from '../../syntax/nodes.js'
import type { Rule } from '../rule.js'

export const withoutContext: Rule = {
  name: 'without-context',
  about: "An imported macro does not see the page's variables, unless the import says `with context`.",
  page(template, story) {
    return [...(story.missed.get(template) ?? [])].flatMap((name) => {
      if (!story.variables().has(name)) return []
      const { mentions } = template.outline.analysis
      const read = mentions.find(({ node, scope }) => N.isName(node, name) && !scope.names().includes(name))
      const message = `"${name}" is a variable of the page, which an imported template cannot see. Add "with context" to the import, or pass it as an argument`
      return read ? [{ at: read.node, message }] : []
    })
  },
}

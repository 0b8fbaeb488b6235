import { templateNotFound } from '../../engine/not-found.js'
import type * as N from '../../syntax/nodes.js'
import type { Rule } from '../rule.js'

export const missingTemplate: Rule = {
  name: 'missing-template',
  about: 'A template that does not exist is named in a branch that no page has taken yet.',
  template: (template, story) =>
    template.outline.analysis.mentions.flatMap((node) => {
      const { template: named, ignoreMissing } = node as N.Include
      const name = named?.typename === 'Literal' && !ignoreMissing ? (named as N.Literal).value : undefined
      if (typeof name !== 'string' || story.exists(name, template) !== false) return []
      const hint = /Did you mean.*/.exec(
        templateNotFound([name], template.path, template.env.loaders, undefined).message,
      )
      const message = `there is no template "${name}", so a page that gets here will fail. ${hint?.[0] ?? 'Add it, or remove this tag'}`
      return [{ at: named, message }]
    }),
}

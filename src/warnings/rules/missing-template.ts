import { templateNotFound } from '../../engine/not-found.js'
import type { RuleDefinition } from '../rule.js'

export const missingTemplate: RuleDefinition = {
  about: 'A template that does not exist is named in a branch that no page has taken yet.',
  template: (template, facts) =>
    template.outline.templates
      .filter(({ value }) => typeof value === 'string' && facts.exists(value, template) === false)
      .map((at) => {
        const name = String(at.value)
        const hint = /Did you mean.*/.exec(
          templateNotFound([name], template.path, template.env.loaders, undefined).message,
        )
        const message = `there is no template "${name}", so a page that gets here will fail. ${hint?.[0] ?? 'Add it, or remove this tag'}`
        return { at, message }
      }),
}

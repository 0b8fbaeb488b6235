import type { Observed } from '../../engine/observer.js'
import type * as N from '../../syntax/nodes.js'
import type { Checked, Rule, Story } from '../rule.js'

function mayPrintBody(macro: N.Macro, template: Checked, story: Story): boolean {
  // A scope is shared with what it includes.
  if (!template.outline.analysis.scopes.get(macro.body)!.isShared) return false
  const loaded = new Set<Observed>(story.loadedBy(template))
  for (const one of loaded) for (const next of story.loadedBy(one as Checked)) loaded.add(next)
  return loaded.size === 0 || [...loaded].some(({ source }) => source.includes('caller'))
}

export const unusedCallBody: Rule = {
  name: 'unused-call-body',
  about: 'The body of a call block is dropped if the macro has no `caller()`.',
  sights: {
    keywords({ spot, value, template }, story) {
      const { lastCall } = story
      if (lastCall === undefined || lastCall.value !== value || !Object.hasOwn(value as object, 'caller'))
        return undefined
      const macro = spot.node as N.Macro
      if (template.outline.analysis.scopes.get(macro.body)!.usesCaller) return undefined
      const message = `the macro "${macro.name.value}" never prints the body of this call block. Add {{ caller() }} to the macro`
      // The macro has yet to load what it includes.
      return {
        template: lastCall.template,
        at: lastCall.spot.node,
        message,
        showsIn: () => !mayPrintBody(macro, template, story),
      }
    },
  },
}

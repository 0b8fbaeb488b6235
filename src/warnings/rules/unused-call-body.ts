import type { Scope } from '../../compiler/scope.js'
import type { Checked, Rule, Story } from '../rule.js'

function mayPrintBody(macro: Scope, template: Checked, story: Story): boolean {
  // A scope is shared with what it includes.
  if (!macro.isShared) return false
  const loaded = story.loadedBy(template)
  return loaded.length === 0 || loaded.some(({ source }) => source.includes('caller'))
}

export const unusedCallBody: Rule = {
  name: 'unused-call-body',
  about: 'The body of a call block is dropped if the macro has no `caller()`.',
  sights: {
    keywords({ spot, value, template }, story) {
      const call = spot.scope.usesCaller ? undefined : story.callWith(value)
      if (!call?.spot.detail?.some((key) => key.value === 'caller')) return undefined
      const message = `the macro "${spot.detail.macro}" never prints the body of this call block. Add {{ caller() }} to the macro, or pass the text as an argument`
      // The macro has yet to load what it includes.
      return {
        template: call.template,
        at: call.spot,
        message,
        showsIn: () => !mayPrintBody(spot.scope, template, story),
      }
    },
  },
}

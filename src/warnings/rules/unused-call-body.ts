import type { CompiledTemplate, RuleDefinition, RenderFacts } from '../rule.js'

function mayLoadCaller(template: CompiledTemplate, facts: RenderFacts): boolean {
  const loaded = facts.loadedBy(template)
  return loaded.length === 0 || loaded.some(({ source }) => source.includes('caller'))
}

export const unusedCallBody: RuleDefinition = {
  about: 'The body of a call block is dropped if the macro has no `caller()`.',
  values: {
    keywords({ spot, value, template }, facts) {
      const call = spot.detail.usesCaller ? undefined : facts.callWith(value)
      if (!call?.spot.detail?.some((key) => key.value === 'caller')) return undefined
      const message = `the macro "${spot.detail.macro}" never prints the body of this call block. Add {{ caller() }} to the macro, or pass the text as an argument`
      // The macro has yet to load what it includes.
      return {
        file: call.template,
        at: call.spot,
        message,
        showsIn: () => !(spot.detail.isShared && mayLoadCaller(template, facts)),
      }
    },
  },
}

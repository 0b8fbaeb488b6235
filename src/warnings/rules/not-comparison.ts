import type { RuleDefinition } from '../rule.js'

export const notComparison: RuleDefinition = {
  about: '`not a == b` compares `not a` with `b`, which is hardly ever true.',
  // With true or false on the right both readings agree, so the outline leaves those out.
  template: ({ outline }) =>
    outline.negations.map((at) => ({
      at,
      message: `"not" applies to the left side alone, before "${at.value}" does. Write not (a ${at.value} b)`,
    })),
}

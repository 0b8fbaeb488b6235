import type { Finding, RuleDefinition } from '../rule.js'
import { unlessVariable } from '../values.js'

const REMEDIES: [RegExp, string][] = [
  [/&&/, 'Write "and", with spaces around it'],
  [/\?\?/, 'Put spaces around "??"'],
  [/.\?$/, 'Leave out the "?": a key of an undefined value is undefined, and no error'],
]

export const operatorInName: RuleDefinition = {
  about:
    'Without spaces, `a&&b`, `a??b` and the `a?` of `a?.b` are each read as one name, which is undefined.',
  template({ outline }) {
    const findings: Finding[] = []
    outline.reads.forEach((places, name) => {
      const remedy = /[&?]/.test(name) ? REMEDIES.find(([pattern]) => pattern.test(name))?.[1] : undefined
      if (remedy === undefined) return
      const message = `"${name}" is read as one name, which is undefined. ${remedy}`
      for (const at of places) findings.push({ at, message, names: [name], showsIn: unlessVariable(name) })
    })
    return findings
  },
}

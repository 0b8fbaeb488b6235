import type { Rule } from '../rule.js'

const REMEDIES: [RegExp, string][] = [
  [/&&/, 'Write "and", with spaces around it'],
  [/\?\?/, 'Put spaces around "??"'],
  [/.\?$/, 'Leave out the "?": a key of an undefined value is undefined, and no error'],
]

export const operatorInName: Rule = {
  name: 'operator-in-name',
  about:
    'Without spaces, `a&&b`, `a??b` and the `a?` of `a?.b` are each read as one name, which is undefined.',
  template({ outline, source }, story) {
    if (!['&&', '??', '?.'].some((sign) => source.includes(sign))) return []
    return outline.analysis.names.flatMap(({ node, scope }) => {
      const name = node.value
      const remedy = REMEDIES.find(([pattern]) => pattern.test(name))?.[1]
      if (remedy === undefined || scope.names().includes(name) || story.variables().has(name)) return []
      return [{ at: node, message: `"${name}" is read as one name, which is undefined. ${remedy}` }]
    })
  },
}

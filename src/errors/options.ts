import { didYouMean } from './suggest.js'

export type Rule = [wanted: string, accepts: (value: unknown) => boolean, inner?: Rules]
export type Rules = Record<string, Rule>

export const isObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value)
export const isString = (value: unknown): boolean => typeof value === 'string'
export const oneOrMany = (accepts: (value: unknown) => boolean) => (value: unknown) =>
  [value].flat().every(accepts)
export const hasMethod = (name: string) => (value: unknown) =>
  isObject(value) && typeof Reflect.get(value, name) === 'function'
export const each = (names: string[], rule: Rule): Rules =>
  Object.fromEntries(names.map((name) => [name, rule]))

export const BOOLEAN: Rule = ['true or false', (value) => typeof value === 'boolean']
export const STRING: Rule = ['a string', isString]
export const FUNCTION: Rule = ['a function', (value) => typeof value === 'function']
export const OBJECT: Rule = ['an object', isObject]

/** The full name of every option, such as `envOptions.limits.depth`. */
function fullNames(rules: Rules, prefix = ''): string[] {
  return Object.entries(rules).flatMap(([name, [, , inner]]) => [
    prefix + name,
    ...(inner ? fullNames(inner, `${prefix}${name}.`) : []),
  ])
}

/** What is wrong with a user's options. `hint` follows an unknown name at the top level that is near no other. */
export function mistakeIn(options: object, all: Rules, hint = ''): string | undefined {
  const unknown = (name: string, prefix: string, rules: Rules): string => {
    const home = fullNames(all).find((full) => full.split('.').at(-1) === name)
    if (home === name) return `the option "${name}" belongs at the top level, not in ${prefix.slice(0, -1)}`
    if (home) return `the option "${name}" belongs in ${home.slice(0, -name.length - 1)}: write ${home}`
    return `unknown option "${prefix}${name}".${didYouMean(name, Object.keys(rules)) || (prefix ? '' : hint)}`
  }
  const check = (values: object, rules: Rules, prefix: string): string | undefined => {
    for (const [name, value] of Object.entries(values)) {
      if (!Object.hasOwn(rules, name)) return unknown(name, prefix, rules)
      if (value === undefined || value === null) continue
      const [wanted, accepts, inner] = rules[name]
      if (!accepts(value)) return `the option "${prefix}${name}" must be ${wanted}`
      const mistake = inner && isObject(value) && check(value, inner, `${prefix}${name}.`)
      if (mistake) return mistake
    }
    return undefined
  }
  return check(options, all, '')
}

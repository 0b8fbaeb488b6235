import { BOOLEAN, each, isObject, type Rule as OptionRule } from '../errors/options.js'
import type { Rule } from './rule.js'
import type { RuleName } from './rules/index.js'

export type WarningLevel = 'off' | 'warn' | 'error'

/** `false` turns all rules off, `'error'` makes each warning its page's error, and an object sets single rules, or all the others as `*`. */
export type WarningsOption<Name extends string = RuleName> =
  boolean | WarningLevel | { [Key in Name | '*']?: WarningLevel | undefined }

/** The rules of earlier versions. A setting for one is refused, so that nobody relies on it. */
const REMOVED_RULES = ['damaged-binary', 'escaped-text', 'stray-nul', 'translation-quote']

const isLevel = (value: unknown): boolean => value === 'off' || value === 'warn' || value === 'error'

export const warningsOptionOf = (rules: Rule[]): OptionRule => [
  "false, 'error', or an object such as { 'near-miss': 'off' }",
  (value) => BOOLEAN[1](value) || isLevel(value) || isObject(value),
  {
    ...each([...rules.map(({ name }) => name), '*'], ["'off', 'warn' or 'error'", isLevel]),
    ...each(REMOVED_RULES, ['left out, because that rule is gone. CHANGELOG.md says why', () => false]),
  },
]

export function levelOf(
  option: WarningsOption<string> | null | undefined,
  { name, isOptIn }: Rule,
): WarningLevel {
  const own = isObject(option) ? option[name] : undefined
  if (own !== undefined || isOptIn || option === false) return own ?? 'off'
  return (isObject(option) ? option['*'] : option !== true && option) || 'warn'
}

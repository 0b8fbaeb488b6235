import { BOOLEAN, each, isObject, type Rule as OptionRule } from '../errors/options.js'
import { RULES } from './rules/index.js'

export type WarningLevel = 'off' | 'warn' | 'error'

/** `false` turns all rules off, `'error'` makes each warning its page's error, and an object sets single rules. */
export type WarningsOption = boolean | WarningLevel | Record<string, WarningLevel | undefined>

const isLevel = (value: unknown): boolean => value === 'off' || value === 'warn' || value === 'error'

export const WARNINGS_OPTION: OptionRule = [
  "false, 'error', or an object such as { 'near-miss': 'off' }",
  (value) => BOOLEAN[1](value) || isLevel(value) || isObject(value),
  each(
    RULES.map(({ name }) => name),
    ["'off', 'warn' or 'error'", isLevel],
  ),
]

export function levelOf(option: WarningsOption | null | undefined, rule: string): WarningLevel {
  if (typeof option === 'string') return option
  return option === false ? 'off' : ((isObject(option) ? option[rule] : undefined) ?? 'warn')
}

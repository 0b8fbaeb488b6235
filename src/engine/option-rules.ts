import { BOOLEAN, each, hasMethod, isObject, STRING, type Rule, type Rules } from '../errors/options.js'
import { DEFAULT_LIMITS } from '../runtime/limits.js'

const SETTINGS: Rules = {
  ...each(
    [
      'autoescape',
      'throwOnUndefined',
      'strict',
      'async',
      'trimBlocks',
      'lstripBlocks',
      'noCache',
      'watch',
      'dev',
    ],
    BOOLEAN,
  ),
  dialect: ["'blueprint'", (value) => value === 'blueprint'],
  tags: [
    "an object, such as { variableStart: '<$', variableEnd: '$>' }",
    isObject,
    each(['blockStart', 'blockEnd', 'variableStart', 'variableEnd', 'commentStart', 'commentEnd'], STRING),
  ],
  limits: [
    'an object',
    isObject,
    each(Object.keys(DEFAULT_LIMITS), [
      'a number above 0',
      (value) => typeof value === 'number' && value > 0,
    ]),
  ],
}

export const ENV_OPTIONS: Rule = ['an object', isObject, SETTINGS]
export const ENVIRONMENT: Rule = ['an Environment', hasMethod('addFilter')]

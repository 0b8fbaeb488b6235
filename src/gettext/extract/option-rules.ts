import { ENV_OPTIONS } from '../../engine/option-rules.js'
import {
  BOOLEAN,
  each,
  FUNCTION,
  isObject,
  isString,
  OBJECT,
  oneOrMany,
  STRING,
  type Rules,
} from '../../errors/options.js'

const isObjectOf = (accepts: (value: unknown) => boolean) => (value: unknown) =>
  isObject(value) && Object.values(value).every(accepts)

const WHITESPACE: Rules = {
  ...each(['trim', 'keepIndentation'], BOOLEAN),
  replaceNewlines: ['a string or false', (value) => isString(value) || value === false],
}

export const PARSER_OPTIONS: Rules = {
  language: STRING,
  keyword: [
    "a keywordSpec, or specs such as 't:1,2'",
    (value) => isObject(value) || oneOrMany(isString)(value),
  ],
  comments: [
    'a tag, a regular expression, true or false',
    (value) => isString(value) || value instanceof RegExp || typeof value === 'boolean',
  ],
  envOptions: ENV_OPTIONS,
  extensions: OBJECT,
  markdown: [
    'true, false, an object or a function, as for rendering',
    (value) => typeof value === 'boolean' || typeof value === 'function' || isObject(value),
  ],
  html: [
    'an object',
    isObject,
    {
      ...each(['elements', 'plural', 'context', 'comment'], STRING),
      ...WHITESPACE,
      ...each(['scripts', 'inStrings', 'nunjucks'], BOOLEAN),
      attributes: ["an object such as { img: 'alt' }", isObjectOf(oneOrMany(isString))],
      scriptAttributes: ['a list of names', (value) => Array.isArray(value) && value.every(isString)],
    },
  ],
  javascript: ['an object', isObject, WHITESPACE],
  onWarning: FUNCTION,
}

export const EXTRACTOR_OPTIONS: Rules = {
  ...PARSER_OPTIONS,
  cwd: STRING,
  headers: ['an object of strings', isObjectOf(isString)],
}

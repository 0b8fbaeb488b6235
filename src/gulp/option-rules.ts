import { CHECK_RULES } from '../check/rules.js'
import { PageCache } from '../dependencies/cache.js'
import { ENV_OPTIONS, ENVIRONMENT } from '../engine/option-rules.js'
import {
  BOOLEAN,
  FUNCTION,
  hasMethod,
  isObject,
  isString,
  mistakeIn,
  OBJECT,
  oneOrMany,
  STRING,
  type Rule,
  type Rules,
} from '../errors/options.js'
import { EXTRACTOR_OPTIONS } from '../gettext/extract/option-rules.js'
import type { I18nOptions, MarkdownOptions } from '../site/options.js'
import { RULES } from '../warnings/rules/index.js'
import { warningsOptionOf } from '../warnings/settings.js'
import { setUpError } from './plugin-error.js'
import type { RenderOptions } from './options.js'

/** One object may serve both `render()` and `check()`. */
const WARNINGS_OPTION = warningsOptionOf([...RULES, ...CHECK_RULES])

/** A promise, a Map and a URL are objects too, but would give no variables. */
function holdsVariables(value: unknown): boolean {
  return isObject(value) && !hasMethod('then')(value) && !(value instanceof Map || value instanceof URL)
}

const isFilled = (value: unknown): boolean => isString(value) && value !== ''

const STORE_OPTION: Rule = [
  'true, false or a folder',
  (value) => typeof value === 'boolean' || isFilled(value),
]

const isPlugin = (value: unknown): boolean => typeof [value].flat()[0] === 'function'

const MARKDOWN_OPTIONS: Record<keyof MarkdownOptions, Rule> = {
  plugins: [
    'a list in which each is plugin or [plugin, options]',
    (value) => Array.isArray(value) && value.every(isPlugin),
  ],
  templates: BOOLEAN,
  highlight: FUNCTION,
  html: BOOLEAN,
  xhtmlOut: BOOLEAN,
  breaks: BOOLEAN,
  langPrefix: STRING,
  linkify: BOOLEAN,
  typographer: BOOLEAN,
  quotes: ['a text or a list of four quotes', oneOrMany(isString)],
  maxNesting: ['a whole number', Number.isInteger],
}

const namesLocales = ({ catalogs, locales, localeFiles }: I18nOptions): boolean =>
  isString(catalogs) || !!(locales && localeFiles)

const RENDER_OPTIONS: Record<keyof RenderOptions, Rule> = {
  path: ['a folder or a list of folders', oneOrMany(isString)],
  ext: STRING,
  inheritExtension: BOOLEAN,
  data: [
    "an object, a data file's path, a function, or a list of those",
    oneOrMany((value) => isString(value) || typeof value === 'function' || holdsVariables(value)),
  ],
  dataDir: STRING,
  sidecar: BOOLEAN,
  frontMatter: BOOLEAN,
  folderData: BOOLEAN,
  layout: [
    "true, false or the default layout's name",
    (value) => typeof value === 'boolean' || (isString(value) && value !== ''),
  ],
  markdown: [
    "true, false, an object of markdown-it's options, or a function from text to HTML",
    (value) => typeof value === 'boolean' || typeof value === 'function' || isObject(value),
    MARKDOWN_OPTIONS,
  ],
  pages: [
    'true, false or an object such as { drafts: true }',
    (value) => typeof value === 'boolean' || isObject(value),
    { drafts: BOOLEAN, prettyUrls: BOOLEAN, base: STRING },
  ],
  computed: BOOLEAN,
  fileData: FUNCTION,
  expand: FUNCTION,
  manageEnv: FUNCTION,
  filters: OBJECT,
  globals: OBJECT,
  extensions: OBJECT,
  envOptions: ENV_OPTIONS,
  loaders: ['a loader or a list of loaders', oneOrMany(hasMethod('getSource'))],
  env: ENVIRONMENT,
  nodeModules: BOOLEAN,
  keepGoing: BOOLEAN,
  warnings: WARNINGS_OPTION,
  cache: ['the result of createCache()', (value) => value instanceof PageCache],
  store: STORE_OPTION,
  changedOnly: BOOLEAN,
  i18n: [
    'an object with the folder of the catalogs, such as { catalogs: "locales" }, or with locales and localeFiles',
    (value) => isObject(value) && namesLocales(value),
    {
      catalogs: STRING,
      locales: ['a list of locales', (value) => Array.isArray(value) && value.every(isString)],
      sourceLocale: STRING,
      localeFiles: BOOLEAN,
      path: FUNCTION,
    },
  ],
}

const REPLACED_BY: [keyof RenderOptions, (keyof RenderOptions)[]][] = [
  ['env', ['path', 'loaders', 'envOptions', 'nodeModules']],
  ['loaders', ['path']],
]

function check(options: object, rules: Rules, hint?: string): void {
  const mistake = mistakeIn(options, rules, hint)
  if (mistake) throw setUpError(mistake)
}

export function validateRenderOptions(options: RenderOptions): void {
  if (!isObject(options as unknown))
    throw setUpError("render() takes an object of options, such as { path: 'templates' }")
  if ([options.data].flat().some((part) => typeof part === 'function' && part.length > 0))
    throw setUpError(
      'a function in "data" is called once, with no argument. One that takes a file belongs in "fileData"',
    )
  check(options, RENDER_OPTIONS, ' Variables for templates belong in "data".')
  if (options.changedOnly && !options.cache)
    throw setUpError('the option "changedOnly" needs "cache: createCache()"')
  for (const [option, replaced] of REPLACED_BY) {
    const ignored = options[option] && replaced.find((name) => options[name])
    if (ignored)
      throw setUpError(
        `the option "${ignored}" has no effect beside "${option}": set it on the ${option} instead`,
      )
  }
}

/** The options that compat adds to those of its originals. */
export const validateAddedOptions = ({ warnings, store }: RenderOptions): void =>
  check({ warnings, store }, { warnings: WARNINGS_OPTION, store: STORE_OPTION })

const PRECOMPILE_OPTIONS: Rules = {
  format: ["'esm', 'cjs' or 'global'", (value) => value === 'esm' || value === 'cjs' || value === 'global'],
  name: FUNCTION,
  path: RENDER_OPTIONS.path,
  envOptions: ENV_OPTIONS,
  manageEnv: FUNCTION,
}

export function validatePrecompileOptions(options: object): void {
  if (!isObject(options as unknown)) throw setUpError('precompile() takes an object of options')
  check(options, PRECOMPILE_OPTIONS)
}

const CHECK_OPTIONS: Rules = {
  root: ['a folder or a list of folders', oneOrMany(isFilled)],
  base: [
    "a path such as '/shop/', or an address such as 'https://example.com/shop/'",
    (value) =>
      typeof value === 'string' &&
      /^(https?:\/\/[^?#]+|\/(?!\/)[^?#]*|)$/i.test(value) &&
      URL.canParse(value, 'https://example.com'),
  ],
  ignore: ["a glob such as '/api/**', or a list of globs", oneOrMany(isFilled)],
  // One object may serve both transforms.
  warnings: WARNINGS_OPTION,
}

export function validateCheckOptions(options: object): void {
  if (!isObject(options as unknown))
    throw setUpError("check() takes an object of options, such as { root: 'dist' }")
  check(options, CHECK_OPTIONS)
}

const EXTRACT_OPTIONS: Rules = {
  ...EXTRACTOR_OPTIONS,
  output: STRING,
  catalogs: STRING,
  save: BOOLEAN,
  dataKeys: ['a list of keys', (value) => Array.isArray(value) && value.every(isString)],
}

export function validateExtractOptions(options: { catalogs?: string; save?: boolean }): void {
  if (!isObject(options as unknown)) throw setUpError('extract() takes an object of options')
  check(options, EXTRACT_OPTIONS)
  if (options.save && !options.catalogs) throw setUpError('the option "save" needs "catalogs"')
}

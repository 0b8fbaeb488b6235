import { extname } from 'node:path'
import { didYouMean } from '../../errors/suggest.js'
import { handlebars } from '../languages/handlebars.js'
import { html } from '../languages/html.js'
import { javascript, typescript } from '../languages/javascript.js'
import { markdown } from '../languages/markdown.js'
import { nunjucks } from '../languages/nunjucks.js'
import { swig } from '../languages/swig.js'
import type { Language } from './scan.js'

const byName = new Map<string, Language>()
const byExtension = new Map<string, Language>()

export function addLanguage(name: string, language: Language, extensions: readonly string[]): void {
  byName.set(name.toLowerCase(), language)
  for (const extension of extensions) byExtension.set(extension.toLowerCase().replace(/^\.?/, '.'), language)
}

addLanguage('nunjucks', nunjucks, [])
addLanguage('markdown', markdown, ['md', 'markdown'])
addLanguage('swig', swig, ['swig'])
addLanguage('handlebars', handlebars, ['hbs', 'handlebars'])
addLanguage('javascript', javascript, ['js', 'mjs', 'cjs'])
addLanguage('jsx', javascript, ['jsx'])
addLanguage('typescript', typescript, ['ts', 'mts', 'cts'])
addLanguage('tsx', typescript, ['tsx'])
addLanguage('html', html, ['html', 'htm'])

/** By name, or else by the extension of `path`. A name may be an extension too, such as `js`. */
export function languageFor(name: string | undefined, path = ''): Language {
  if (!name) return byExtension.get(extname(path).toLowerCase()) ?? nunjucks
  const language = byName.get(name.toLowerCase()) ?? byExtension.get(`.${name.toLowerCase()}`)
  if (language) return language
  const hint = didYouMean(name, byName.keys()) || ` Choose from ${[...byName.keys()].join(', ')}.`
  throw new TypeError(`unknown language "${name}".${hint}`)
}

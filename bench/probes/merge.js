// Merges a catalog with a template in which every tenth message is reworded, or in which all are `new`.
import { Catalog } from 'gulp-njk/gettext'
import { readFileSync } from 'node:fs'

const prose = readFileSync(new URL('../../LICENSE', import.meta.url), 'utf8')
const words = [...new Set(prose.toLowerCase().match(/[a-z]+/g))]
let seed = 1
const below = (bound) => (seed = (seed * 48_271) % 2_147_483_647) % bound
const sentence = () => Array.from({ length: 4 + below(9) }, () => words[below(words.length)]).join(' ')
const messages = Array.from({ length: Number(process.argv[2]) }, (_, n) => `${sentence()} ${n}`)
const catalogOf = (texts, msgstr) =>
  Catalog.parse(texts.map((text) => `msgid "${text}"\nmsgstr "${msgstr}"\n`).join('\n'))
const catalog = catalogOf(messages, 'translated')
const reworded = (text, n) => (n % 10 ? text : text.replace(/\w+/, 'now'))
const isNew = process.argv[3] === 'new'
const fresh = (_, n) => `${sentence()} new ${n}`
const template = catalogOf(messages.map(isNew ? fresh : reworded), '')
const start = performance.now()
catalog.merge(template)
const time = performance.now() - start
// Each reworded message must have found its translation.
const merged = catalog.entries.filter(({ obsolete, msgstr }) => !obsolete && (isNew || msgstr[0]))
console.log(JSON.stringify({ time, output: { count: merged.length } }))

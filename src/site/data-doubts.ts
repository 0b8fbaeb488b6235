// The warnings about a page's data as a whole. They are looked for once the page has been rendered.
import { relative } from 'node:path'
import { nameOfPlace, OURS, searchData } from '../data/context/origins.js'
import { hasUnquoted } from '../data/context/unquoted.js'
import { parseTemplate } from '../engine/build-program.js'
import type { Template } from '../engine/environment.js'
import { escapeHtml } from '../runtime/values/escape.js'
import { isPlainObject } from '../runtime/values/members.js'
import { USUAL } from '../syntax/delimiters.js'
import * as N from '../syntax/nodes.js'
import type { Inspection } from '../warnings/inspection.js'
import type { Job } from './stages.js'

const FILE_KEYS = [
  'url',
  'root',
  'output',
  'stem',
  'relative',
  'dirname',
  'basename',
  'extname',
  'mtime',
  'alternates',
]
const PAGE_FILTERS = ['tagged', 'tagNames', 'adjacent']
const LIST_FILTERS = ['selectattr', 'rejectattr', 'sort']

function printedTemplates({ document, variables }: Job, inspection: Inspection, text: string): void {
  const { frontMatter, template, data } = document
  const { variableStart = USUAL.variableStart, variableEnd = USUAL.variableEnd } =
    template.env.opts.tags ?? {}
  if (!frontMatter || !template.source.slice(0, template.bodyStart).includes(variableStart)) return
  searchData(frontMatter, (value, way) => {
    const start = typeof value === 'string' ? value.indexOf(variableStart) : -1
    const end = start < 0 ? -1 : (value as string).indexOf(variableEnd, start)
    if (end < 0) return
    const [keys, tag] = [way(), (value as string).slice(start, end + variableEnd.length)]
    const isPrinted = variables.asked.has(keys[0]) && (text.includes(tag) || text.includes(escapeHtml(tag)))
    const place = isPrinted && data.find(({ values }) => values === frontMatter)!.origin(keys)
    if (typeof place !== 'object') return
    const message = `"${keys.join('.')}" is printed with ${tag} in it, since front matter is plain data. Move it under the key "computed", and set the option computed: true`
    inspection.report('template-in-data', message, place, { lineno: place.line - 1, colno: place.column - 1 })
  })
}

function skippedFiles({ variables, document }: Job, inspection: Inspection): void {
  for (const [name, path] of variables.layers.find(({ skipped }) => skipped)?.skipped ?? []) {
    if (
      !variables.asked.has(name) ||
      variables.has(name) ||
      Object.hasOwn(document.template.env.globals, name)
    )
      continue
    const file = inspection.files().find(({ outline }) => outline.reads.has(name))
    const message = `"${name}" is undefined, because dataDir does not read ${relative('', path)}. Import a script in the gulpfile and pass it as "data", or save it as JSON, YAML, TOML or CSV`
    if (file) inspection.report('skipped-data', message, file, file.outline.reads.get(name)![0])
  }
}

/** It reads a key that the plugin's `file` has, and the data's `value` lacks. */
function usesOurFile(node: N.Node, value: unknown): boolean {
  const key = node instanceof N.LookupVal && N.isName(node.target, 'file') && N.constantKey(node)
  return !!key && FILE_KEYS.includes(key) && !(key in Object(value))
}

/** It uses `pages` in a way that suits the plugin's list, and not the data's `value`. */
function usesOurPages(node: N.Node, value: unknown): boolean {
  const isList = Array.isArray(value)
  if (isList ? value.some((item) => item?.data) : isPlainObject(value)) return false
  if (node instanceof N.Filter && N.isName(node.args.children[0], 'pages')) {
    const filter = N.filterName(node).value
    return PAGE_FILTERS.includes(filter) || (!isList && LIST_FILTERS.includes(filter))
  }
  if (!(node instanceof N.For) || !N.isName(node.arr, 'pages')) return false
  const [item] = N.loopTargets(node)
  const readsData = (one: N.LookupVal): boolean => N.isName(one.target, item) && N.constantKey(one) === 'data'
  return !isList || node.findAll(N.LookupVal).some(readsData)
}

const USES = Object.entries({ file: usesOurFile, pages: usesOurPages })

function hiddenVariables({ variables }: Job, inspection: Inspection): void {
  for (const [name, usesAsOurs] of USES) {
    const layers = variables.asked.has(name) ? variables.layers.filter(({ values }) => name in values) : []
    if (layers.length < 2 || layers[0].origin !== OURS) continue
    const value = variables.get(name)
    const giver = nameOfPlace(layers.at(-1)!.origin([name]))
    const message = `"${name}" is not the plugin's here, because ${giver} has a key of that name. Give that key another name`
    for (const file of inspection.files().filter(({ outline }) => outline.reads.has(name))) {
      const use = parseTemplate(file as unknown as Template)
        .findAll(N.Node)
        .find((node) => usesAsOurs(node, value))
      if (use) inspection.report('hidden-variable', message, file, use)
    }
  }
}

export function doubtData(job: Job, inspection: Inspection, text: string): void {
  printedTemplates(job, inspection, text)
  skippedFiles(job, inspection)
  hiddenVariables(job, inspection)
  const { layers, asked } = job.variables
  // A word that the page's own data lacks comes from the front matter of another.
  inspection.isUnquoted = (name, word) => hasUnquoted(layers, name, word) ?? asked.has('pages')
}

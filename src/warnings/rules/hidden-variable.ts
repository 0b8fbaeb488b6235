import { relative } from 'node:path'
import { parseTemplate } from '../../engine/build-program.js'
import type { Template } from '../../engine/environment.js'
import { isPlainObject } from '../../runtime/values/members.js'
import * as N from '../../syntax/nodes.js'
import type { RuleDefinition } from '../rule.js'

const FILE_KEYS = 'url root output stem relative dirname basename extname mtime alternates'.split(' ')
const PAGE_FILTERS = ['tagged', 'tagNames', 'adjacent']
const LIST_FILTERS = ['selectattr', 'rejectattr', 'sort']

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

export const hiddenVariable: RuleDefinition = {
  about: "Data hides `file` or `pages` from a template that uses them as the plugin's.",
  output: (_, facts) =>
    USES.flatMap(([name, usesAsOurs]) => {
      const { data } = facts
      const layers = data.asked.has(name) ? data.layers.filter(({ values }) => name in values) : []
      if (layers.length < 2 || !layers[0].keys) return []
      const [value, place] = [data.get(name), layers.at(-1)!.origin([name])]
      const giver = typeof place === 'object' ? `${relative('', place.path)}:${place.line}` : place
      const message = `"${name}" is not the plugin's here, because ${giver} has a key of that name. Give that key another name`
      return facts.files().flatMap((file) => {
        const nodes = file.outline.reads.has(name) ? parseTemplate(file as Template).findAll(N.Node) : []
        const at = nodes.find((node) => usesAsOurs(node, value))
        return at ? { file, at, message } : []
      })
    }),
}

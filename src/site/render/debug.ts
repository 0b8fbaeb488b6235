// `{% debug site.theme %}` prints a value to the terminal, with the place that gave it and the values that it replaced.
import { relative } from 'node:path'
import { inspect } from 'node:util'
import { labelOf } from '../../compiler/labels.js'
import { nameOfPlace, valueAt } from '../../data/context/origins.js'
import type { Place } from '../../text/position.js'
import { realOf } from '../../data/isolation/proxies.js'
import type { Environment } from '../../engine/environment.js'
import { trust } from '../../runtime/calls/trust.js'
import type { Context } from '../../runtime/templates/context.js'
import { getMember, isPlainObject } from '../../runtime/values/members.js'
import { isSafe } from '../../runtime/values/safe-string.js'
import * as N from '../../syntax/nodes.js'
import type { Extension, Parser } from '../../syntax/parser.js'
import { keysTo, placeOfKeys } from '../warn/records.js'
import { printable } from '../../text/printable.js'
import { jobIn } from './render.js'
import type { Job } from '../stages.js'

const EXTENSION = 'gulp-njk debug'

/** The tag's arguments are its template and line, and then the label and the parts of what it shows. */
const parse = trust((given: unknown) => {
  const parser = given as Parser
  const { lineno, colno } = parser.nextToken()!
  const literal = (value: unknown): N.Node => new N.Literal(lineno, colno, value)
  const node = parser.atBlockEnd() ? undefined : parser.parseExpression()
  parser.advanceAfterBlockEnd('debug')
  const args = new N.NodeList(lineno, colno, [new N.Here(lineno, colno), literal(lineno + 1)])
  // A holder goes in place of the value, so that nothing is evaluated twice.
  if (node instanceof N.LookupVal && node.val.typename !== 'Slice')
    args.children.push(literal(labelOf(node)), node.target, node.val)
  else if (node) args.children.push(literal(labelOf(node)), node)
  return new N.CallExtension(EXTENSION, 'run', args)
})

const show = (value: unknown, depth = 2): string =>
  inspect(isSafe(value) ? value.val : value, {
    depth,
    maxArrayLength: 10,
    maxStringLength: 200,
    breakLength: 100,
  })

const nameOf = (place: Place | string | undefined): string => nameOfPlace(place ?? 'the template')

function describe(job: Job, keys: string[] | undefined, value: unknown): string[] {
  const values = Object.fromEntries(job.variables.values)
  if (!keys || value === undefined || valueAt(values, keys) !== value)
    return value === undefined ? [] : ['from the template']
  const [first, ...others] = job.variables.trace(keys)
  const weaker = others.map(({ layer, value: other }) => {
    const verb = isPlainObject(other) && isPlainObject(first.value) ? 'merged with' : 'replaces'
    return `${verb} ${show(other)} from ${nameOf(layer.origin(keys))}`
  })
  return [`from ${nameOf(placeOfKeys(job, keys) ?? first?.layer.origin(keys))}`, ...weaker]
}

function listVariables(context: Context, { variables }: Job): string[] {
  return [...new Set(context.keys())].sort().map((name) => {
    const value = context.resolve(name)
    const isData = variables.values.get(name) === value
    const place = isData ? variables.trace([name])[0]?.layer.origin([name]) : undefined
    return `${name} = ${show(value, 0).replace(/\s+/g, ' ')} from ${nameOf(place)}`
  })
}

/** A member comes as its holder and its key, and anything else as itself. */
function describeExpression(job: Job, [label, given, ...member]: unknown[]): string[] {
  const subject = realOf(given)
  const value: unknown = member.length > 0 ? getMember(subject, member[0]) : subject
  const isVariable = job.variables.values.get(String(label)) === value
  const keys = isVariable ? [String(label)] : keysTo(job, subject)?.concat(member.map(String))
  return [`${label} = ${show(value)}`, ...describe(job, keys, value).map((line) => `  ${line}`)]
}

/** Adds the tag, unless the user has one of that name. A place is printed once for each different value. */
export function addDebugTag(env: Environment): void {
  const printed = new Set<string>()
  env.removeExtension(EXTENSION)
  if (env.extensionsList.some(({ tags }) => tags?.includes('debug'))) return
  const run = (context: Context, path: string | undefined, line: number, ...args: unknown[]): string => {
    const job = jobIn(context)
    // A page from the cache would print nothing.
    context.render.settings.observer?.userCode?.()
    if (!job) return ''
    const lines = args.length > 0 ? describeExpression(job, args) : listVariables(context, job)
    const text = [`${path ? relative('', path) : '<string>'}:${line}: debug`, ...lines].join('\n  ')
    if (!printed.has(text))
      console.log(printable(text.replace('\n', () => `, for ${relative('', job.document.source.origin)}\n`)))
    printed.add(text)
    return ''
  }
  env.addExtension(EXTENSION, { tags: ['debug'], parse: parse as Extension['parse'], run })
}

// The gettext functions and filters of templates. They keep no state: the page that is being rendered has the locale.
import type { Environment } from '../../engine/environment.js'
import { Fault } from '../../errors/fault.js'
import type { Callable } from '../../runtime/calls/caller.js'
import { trust } from '../../runtime/calls/trust.js'
import type { Context } from '../../runtime/templates/context.js'
import { takeKeywords } from '../../runtime/calls/keywords.js'
import { isSafe } from '../../runtime/values/safe-string.js'
import * as N from '../../syntax/nodes.js'
import type { Extension } from '../../syntax/parser.js'
import { TRANS_FUNCTION, transTag } from '../trans-tag.js'
import { addFormat } from './markup.js'
import { FORMATTED_LATER, IS_LITERAL, MARKED_SAFE, translate } from './translate.js'
import type { Request } from './translator.js'

type Parameter = 'domain' | 'msgctxt' | 'msgid' | 'msgid_plural' | 'count'

const SIGNATURES = new Map<string, Parameter[]>([
  ['_', ['msgid']],
  ['gettext', ['msgid']],
  ['dgettext', ['domain', 'msgid']],
  ['dcgettext', ['domain', 'msgid']],
  ['ngettext', ['msgid', 'msgid_plural', 'count']],
  ['dngettext', ['domain', 'msgid', 'msgid_plural', 'count']],
  ['pgettext', ['msgctxt', 'msgid']],
  ['npgettext', ['msgctxt', 'msgid', 'msgid_plural', 'count']],
  ['dpgettext', ['domain', 'msgctxt', 'msgid']],
])

function toCount(value: unknown): number {
  const count =
    typeof value === 'number' || (typeof value === 'string' && value.trim() !== '') ? Number(value) : NaN
  if (!Number.isFinite(count)) throw new Fault(`the count of a plural must be a number, not ${String(value)}`)
  return count
}

function functionFor(name: string, parameters: Parameter[]): Callable {
  return trust(function (this: unknown, ...args: unknown[]) {
    const values: Record<string, unknown> = { ...takeKeywords(args) }
    if (args.length < parameters.length) throw new Fault(`${name} takes ${parameters.join(', ')}`)
    const request: Request = { msgid: '' }
    parameters.forEach((parameter, index) => {
      if (parameter === 'count') request.count = toCount(args[index])
      else request[parameter] = String(args[index] ?? '')
    })
    if (request.count !== undefined) values.num ??= args[parameters.indexOf('count')]
    if (isSafe(args[parameters.indexOf('msgid')]) && request.count === undefined) values[IS_LITERAL] = true
    return translate(this as Context, request, values)
  })
}

const FUNCTIONS = new Map([...SIGNATURES].map(([name, parameters]) => [name, functionFor(name, parameters)]))

const transBlock = trust(function (this: unknown, ...args: unknown[]) {
  const [msgctxt, msgid, msgid_plural, counted, values] = args as [
    string | null,
    string,
    string | null,
    string | null,
    Record<string, unknown>,
  ]
  const plural = counted === null ? {} : { msgid_plural: msgid_plural!, count: toCount(values[counted]) }
  return translate(
    this as Context,
    { msgid, msgctxt: msgctxt ?? undefined, isBlock: true, ...plural },
    { ...(counted !== null && { num: values[counted] }), ...values, [IS_LITERAL]: true },
  )
})

function isLiteral(node: N.Node | undefined): boolean {
  const { typename, left, right, body, else_, children } = (node ?? { typename: 'Literal' }) as N.BinOp &
    N.InlineIf &
    N.Group
  if (typename === 'Concat' || typename === 'Add') return isLiteral(left) && isLiteral(right)
  if (typename === 'InlineIf') return isLiteral(body) && isLiteral(else_ ?? undefined)
  return typename === 'Group' ? children.every(isLiteral) : ['Literal', 'Capture'].includes(typename)
}

function addKeyword({ args, lineno, colno }: N.FunCall, name: string): void {
  if (args.children.at(-1)?.typename !== 'KeywordArgs') args.addChild(new N.KeywordArgs(lineno, colno))
  const [key, value] = [name, true].map((literal) => new N.Literal(lineno, colno, literal))
  ;(args.children.at(-1) as N.KeywordArgs).addChild(new N.Pair(lineno, colno, key, value))
}

/** The filters that a call has to know of, if its result goes into them. */
const KEYWORDS = new Map([
  ['format', FORMATTED_LATER],
  ['safe', MARKED_SAFE],
])

/** Only while compiling is it known whether a message is the author's or comes from data, and which filters follow it. */
function markCalls(env: Environment, node: N.Node, keywords: string[] = []): void {
  const { typename, name, args } = node as N.FunCall
  const called = (typename === 'FunCall' || typename === 'Filter') && N.isName(name) ? name.value : ''
  const keyword = typename === 'Filter' && KEYWORDS.get(called)
  if (keyword) {
    const passed = [keyword, ...keywords.filter((one) => one === MARKED_SAFE)]
    args.children.forEach((arg, index) => markCalls(env, arg, index === 0 ? passed : []))
  } else N.eachChild(node, (child) => markCalls(env, child))
  const parameters = SIGNATURES.get(called)
  if (!parameters || (typename === 'Filter' ? env.filters : env.globals)[called] !== FUNCTIONS.get(called))
    return
  const isFromData = parameters.some(
    (parameter, index) => parameter.startsWith('msgid') && !isLiteral(args.children[index]),
  )
  if (!isFromData) addKeyword(node as N.FunCall, IS_LITERAL)
  for (const one of new Set(keywords)) addKeyword(node as N.FunCall, one)
}

function trustedTransTag(): Extension {
  const tag = transTag()
  trust(tag.parse as Callable)
  return tag
}

/** Adds the functions, filters and trans tag, wherever the user has none of that name. */
export function installGettext(env: Environment): void {
  for (const [name, fn] of FUNCTIONS) {
    if (!Object.hasOwn(env.globals, name)) env.addGlobal(name, fn)
    if (!Object.hasOwn(env.filters, name)) env.addFilter(name, fn)
  }
  addFormat(env)
  env.addGlobal(TRANS_FUNCTION, transBlock)
  if (!env.extensionsList.some(({ tags }) => tags?.includes('trans')))
    env.addExtension('gulp-njk trans', trustedTransTag())
  env.rewriter = {
    rewrite: (root) => markCalls(env, root),
    settings: () =>
      Array.from(FUNCTIONS, ([name, fn]) => [env.globals[name] === fn, env.filters[name] === fn]),
  }
}

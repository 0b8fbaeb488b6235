import { insertion } from '../../builtins/escaping.js'
import { currentObserver } from '../../engine/observer.js'
import { Fault } from '../../errors/fault.js'
import type { Context } from '../../runtime/templates/context.js'
import { print } from '../../runtime/values/output.js'
import type { Render } from '../../runtime/render.js'
import { copySafeness, isSafe } from '../../runtime/values/safe-string.js'
import type { Inspection } from '../../warnings/inspection.js'
import { PLACEHOLDER } from '../trans-tag.js'
import { forFormat, patternOf, readyFor } from './markup.js'
import type { Request, Translator } from './translator.js'

type Values = Record<string, unknown>
type Show = (value: unknown) => string

/** What the observer of a page's render has for its messages. */
interface Page {
  translator?: Translator
  inspection?: Inspection
  answered?(question: { message: Request }, answer: string | undefined): void
}

/** Keywords that the compiler adds to a call. No template can spell them. */
export const IS_LITERAL = 'is literal'
export const FORMATTED_LATER = 'formatted later'
export const MARKED_SAFE = 'marked safe'

/** `%%`, or a name in brackets with what follows it. */
const SLOT = /%%|%\(([^()\s]+)\)([sd]?)/g

function fill(render: Render, text: string, values: Values, isData: boolean, show: Show): string {
  const { throwOnUndefined, strict } = render.opts
  return text.replace(SLOT, (found, name: string | undefined, type: string) => {
    if (name === undefined) return '%'
    const isGiven = Object.hasOwn(values, name)
    if (!isGiven && (isData || !type)) return found
    if (!isGiven)
      throw new Fault(`no value is given for ${found}`, { word: name, known: Object.keys(values) })
    if (!type) throw new Fault(`write ${found} as ${found}s, and format its value with a filter`)
    const value = values[name]
    if ((throwOnUndefined || strict) && (value ?? null) === null)
      throw new Fault(`the value for ${found} is ${value}`)
    return show(value)
  })
}

/** The `format` filter knows no `num`, and takes no lone `%`. */
function prepareForFormat(text: string, { msgid, count }: Request): string {
  if (!msgid.includes('%(') && !text.includes('%(')) return text
  return text.replace(/%%|%\(num\)[sd]|%(?!\()/g, (found) =>
    found[1] === '(' ? String(count ?? found) : '%%',
  )
}

/** The translation for the page that is being rendered, if it has one. */
function lookUp(request: Request): string | undefined {
  const { msgid } = request
  const page = currentObserver() as Page | undefined
  if (!page || msgid === '') return undefined
  const { translator } = page
  const translation = translator?.translate(request)
  page.answered?.({ message: request }, translation)
  if (translation === undefined && translator?.isSource === false && !translator.ownTexts.has(msgid))
    page.inspection?.lacksTranslation(msgid, translator.locale)
  return translation
}

/** A message in the locale of the page that is being rendered, with its values filled in. */
export function translate(context: Context, request: Request, values: Values): unknown {
  const { msgid, msgid_plural = '', count } = request
  const { render } = context
  const translation = lookUp(request)
  const typed = translation ?? (count === undefined || count === 1 ? msgid : msgid_plural)
  const isData = translation === undefined && !values[IS_LITERAL]
  const pattern = patternOf(context, typed, isData, !!values[MARKED_SAFE])
  if (values[FORMATTED_LATER])
    return forFormat(context, copySafeness(pattern, prepareForFormat(`${pattern}`, request)))

  const hasSlots = PLACEHOLDER.test(msgid + msgid_plural + typed)
  if (!hasSlots && !typed.includes('%(')) return pattern
  // A singular use may be served by a plural entry, whose forms can all hold the count.
  const all = translation !== undefined && !PLACEHOLDER.test(msgid) ? { num: 1, ...values } : values
  const holder = readyFor(context, pattern, Object.values(values))
  const show: Show = (value) => {
    const text = print(render, false, value)
    return isSafe(holder) ? String(insertion(context, holder, isSafe(value) ? value : text)) : text
  }
  const text = hasSlots ? `${holder}` : `${holder}`.replaceAll('%%', '%%%%')
  return copySafeness(holder, fill(render, text, all, isData, show))
}

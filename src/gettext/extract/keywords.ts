import { isObject } from '../../errors/options.js'

/** Where a call has its message, counted from 0. */
export interface Positions {
  msgid: number
  msgid_plural?: number
  msgctxt?: number
  /** Only calls with this many arguments count. */
  argumentCount?: number
  /** A comment for translators, on every message of this keyword. */
  comment?: string
}

/** For each function: `{ msgid: 0, msgid_plural: 1 }`, `[0, 1]`, `['msgctxt', 'msgid']`, or a list of the first kind. */
export type KeywordSpec = Record<
  string,
  Positions | readonly number[] | readonly string[] | readonly Positions[]
>

export type Keywords = Map<string, Positions[]>

export const FIELDS = ['msgctxt', 'msgid', 'msgid_plural'] as const

const DEFAULTS = [
  '_',
  'gettext',
  'dgettext:2',
  'dcgettext:2',
  'ngettext:1,2',
  'dngettext:2,3',
  'pgettext:1c,2',
  'npgettext:1c,2,3',
  'dpgettext:2c,3',
]

function isValid(positions: unknown): positions is Positions {
  if (!isObject(positions) || !('msgid' in positions)) return false
  const { msgid, msgid_plural, msgctxt } = positions as Positions
  const places = [msgid, ...[msgid_plural, msgctxt].filter((place) => place !== undefined)]
  return (
    places.every((place) => Number.isInteger(place) && place >= 0) && new Set(places).size === places.length
  )
}

/** Undefined if `given` is none of the forms of a keywordSpec. */
export function formsOf(given: unknown): Positions[] | undefined {
  let forms: unknown[] = [given]
  if (Array.isArray(given)) {
    if (isObject(given[0])) forms = given
    else if (given.includes('msgid'))
      forms = [Object.fromEntries(given.flatMap((name, index) => (name ? [[name, index]] : [])))]
    else forms = [{ msgid: given[0], ...(given.length > 1 && { msgid_plural: given[1] }) }]
  }
  return forms.every(isValid) ? forms : undefined
}

/** Reads a spec of xgettext, which counts from 1: `t`, `t:2`, `n:1,2`, `p:1c,2`, `t:1,2,3t`, `t:1,"a comment"`. */
export function parseSpec(spec: string): [name: string, Positions] | undefined {
  const [, name, list = '1'] = /^([^\s:,/\\]+)(?::((?:(?:\d+[ct]?|"[^"]*")(?:,(?!$)|$))+))?$/.exec(spec) ?? []
  const positions: Partial<Positions> = {}
  for (const [, digits, kind, comment] of list.matchAll(/(\d+)([ct]?)|"([^"]*)"/g)) {
    const field = kind === 'c' ? 'msgctxt' : 'msgid' in positions ? 'msgid_plural' : 'msgid'
    if (comment !== undefined) positions.comment = comment
    else if (kind === 't') positions.argumentCount = Number(digits)
    else if (field in positions) return undefined
    else positions[field] = Number(digits) - 1
  }
  return name !== undefined && isValid(positions) ? [name, positions] : undefined
}

/** As with xgettext, specs add to the defaults, and an empty one drops those. */
function fromSpecs(specs: readonly string[]): Keywords {
  const keywords: Keywords = new Map()
  for (const spec of [...(specs.includes('') ? [] : DEFAULTS), ...specs.filter(Boolean)]) {
    const parsed = parseSpec(spec)
    if (!parsed)
      throw new TypeError(`"${spec}" is no keyword spec. Write one such as t, t:2, n:1,2, p:1c,2 or t:1,2,3t`)
    keywords.set(parsed[0], [parsed[1], ...(keywords.get(parsed[0]) ?? [])])
  }
  return keywords
}

export function keywordsOf(keyword: KeywordSpec | string | readonly string[] | null | undefined): Keywords {
  if (!isObject(keyword)) return fromSpecs([keyword ?? []].flat())
  return new Map(
    Object.entries(keyword).map(([name, given]) => {
      const forms = formsOf(given)
      if (forms) return [name, forms]
      throw new TypeError(
        `the keyword "${name}" needs distinct positions from 0, such as { msgid: 0, msgid_plural: 1 } or [0, 1]`,
      )
    }),
  )
}

/** The forms of `i18n.t` are those of that name, or else of `t`. */
export function formsFor(keywords: Keywords, callee: string): Positions[] | undefined {
  const dot = callee.indexOf('.')
  return keywords.get(callee) ?? (dot === -1 ? undefined : formsFor(keywords, callee.slice(dot + 1)))
}

/** The form that says most about a call with this many arguments. */
export function chooseForm(forms: Positions[], count: number): Positions | undefined {
  const rank = (form: Positions): number => {
    const places = FIELDS.flatMap((field) => form[field] ?? [])
    return (
      (form.argumentCount === undefined ? 0 : FIELDS.length + 1) +
      (places.every((place) => place < count) ? places.length : 0)
    )
  }
  return forms
    .filter(({ argumentCount = count }) => argumentCount === count)
    .sort((a, b) => rank(b) - rank(a))[0]
}

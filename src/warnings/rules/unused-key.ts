import { isPlainObject } from '../../runtime/values/members.js'
import { findingsAt } from '../build/misspelt.js'
import type { RuleDefinition } from '../rule.js'

const isText = (value: unknown): value is string => typeof value === 'string'
const has =
  (key: string) =>
  (value: unknown): boolean =>
    key in Object(value)

/** A key that was surely meant to act, if it has such a value. */
interface Intent {
  isMeant(value: unknown): boolean
  remedy: string
  /** The key that does act, if that is another. */
  meant?: string
}

const NOT_A_DRAFT = 'so the page is published. Write "draft: true"'

const INTENTS: Record<string, Intent> = {
  layout: {
    isMeant: (value) => isText(value) && /\.(njk|nunjucks|html)$/.test(value),
    remedy: 'so the page does not get it. Set the option layout: true',
  },
  permalink: {
    isMeant: (value) => value === false || (isText(value) && !URL.canParse(value)),
    remedy: 'so the path stays. Set the option pages: true',
  },
  paginate: { isMeant: has('over'), remedy: 'so there is one page. Set the option pages: true' },
  computed: {
    isMeant: isPlainObject,
    remedy: 'so its keys are no variables. Set the option computed: true',
  },
  layouts: { isMeant: isText, remedy: 'so the page does not get it. Write "layout"', meant: 'layout' },
  permalinks: { isMeant: isText, remedy: 'so the path stays. Write "permalink"', meant: 'permalink' },
  pagination: {
    isMeant: has('data'),
    remedy: 'so there is one page. Write "paginate: { over: …, size: … }", with the option pages',
    meant: 'paginate',
  },
  publish: { isMeant: (value) => value === false, remedy: NOT_A_DRAFT, meant: 'draft' },
  unpublished: { isMeant: (value) => value === true, remedy: NOT_A_DRAFT, meant: 'draft' },
  isDraft: { isMeant: (value) => value === true, remedy: NOT_A_DRAFT, meant: 'draft' },
  is_draft: { isMeant: (value) => value === true, remedy: NOT_A_DRAFT, meant: 'draft' },
}

export const unusedKey: RuleDefinition = {
  about:
    "A key that was meant to act does nothing: `layout`, `permalink`, `paginate` or `computed` with its option off, or another tool's word, such as Eleventy's `pagination`.",
  build: ({ buildNames, unseen, actingKeys }) =>
    Object.entries(INTENTS).flatMap(([key, { isMeant, remedy, meant }]) => {
      const uses = (actingKeys.includes(key) ? [] : buildNames.variablesNamed(key)).flatMap(([use, value]) =>
        isMeant(value) && !(meant && use.beside.includes(meant)) ? use : [],
      )
      if (uses.length === 0) return []
      // In a site without that option, `layouts` is as likely the name of a folder.
      if (meant && key !== 'pagination' && !actingKeys.includes(meant)) return []
      // A template that was written for Eleventy reads `pagination.items`, and gets nothing.
      const isRead =
        (key !== 'pagination' || !buildNames.isRead('items')) &&
        (buildNames.isRead(key) || unseen.mayRead(key))
      return isRead ? [] : findingsAt(uses, `nothing acts on "${key}", ${remedy}`)
    }),
}

export const commaInTag: RuleDefinition = {
  about: 'With the option `pages`, `tags: a, b` is one tag with a comma in it.',
  build: ({ buildNames, unseen, actingKeys }) =>
    (actingKeys.includes('tags') ? buildNames.variablesNamed('tags') : []).flatMap(([use, value]) => {
      if (!isText(value) || !value.includes(',') || buildNames.isRead('split') || unseen.mayRead('split'))
        return []
      return findingsAt([use], `"tags" is one tag with a comma in it. Write tags: [${value}]`)
    }),
}

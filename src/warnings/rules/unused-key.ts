import { isPlainObject } from '../../runtime/values/members.js'
import { findingsAt } from '../build/misspelt.js'
import type { Rule } from '../rule.js'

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

const INTENTS = new Map<string, Intent>(
  Object.entries({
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
  } satisfies Record<string, Intent>),
)

const hasComma = (value: unknown): boolean => isText(value) && value.includes(',')

export const isIdleKey = (key: string, value: unknown): boolean =>
  key === 'tags' ? hasComma(value) : !!INTENTS.get(key)?.isMeant(value)

export const unusedKey: Rule = {
  name: 'unused-key',
  about:
    "A key that was meant to act does nothing: `layout`, `permalink`, `paginate` or `computed` with its option off, or another tool's word, such as Eleventy's `pagination`.",
  build: ({ buildNames, unseen, actingKeys }) =>
    buildNames.keyUses.flatMap((use) => {
      const { key } = use
      const { remedy, meant } = INTENTS.get(key) ?? {}
      if (!remedy || actingKeys.includes(key) || (meant && use.isBeside(meant))) return []
      // In a site without that option, `layouts` is as likely the name of a folder.
      if (meant && key !== 'pagination' && !actingKeys.includes(meant)) return []
      // A template that was written for Eleventy reads `pagination.items`, and gets nothing.
      const isRead =
        (key !== 'pagination' || !buildNames.isRead('items')) &&
        (buildNames.isRead(key) || unseen.mayRead(key))
      return isRead ? [] : findingsAt([use], `nothing acts on "${key}", ${remedy}`)
    }),
}

export const commaInTag: Rule = {
  name: 'comma-in-tag',
  about: 'With the option `pages`, `tags: a, b` is one tag with a comma in it.',
  build: ({ buildNames, unseen, actingKeys }) =>
    buildNames.keyUses.flatMap((use) => {
      if (
        use.key !== 'tags' ||
        !actingKeys.includes('tags') ||
        buildNames.isRead('split') ||
        unseen.mayRead('split')
      )
        return []
      return findingsAt([use], `"tags" is one tag with a comma in it. Write tags: [${use.value as string}]`)
    }),
}

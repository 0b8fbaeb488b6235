import type { Rule } from '../warnings/rule.js'

const ABOUT = {
  'dead-link': 'An address leads to no page or file of the site.',
  'dead-fragment': 'An address names an id that its page or its SVG file lacks.',
  'empty-address': 'An `href`, a `src` or one of their kin is empty.',
  'malformed-address': 'An address lacks its scheme, has a slash too many, or names a file on a disk.',
  'duplicate-id': 'Two elements of a page have the same id.',
  'duplicate-attribute': 'A tag has an attribute twice.',
  'unclosed-tag': 'An element or a comment is never closed, or is closed too late.',
  'unclosed-quote': 'The value of an attribute lacks its closing quote.',
  'stray-end-tag': 'An end tag closes nothing.',
  'malformed-xml': 'An XML file is not well formed.',
  'malformed-json': 'A JSON file, or the JSON in a `<script>`, does not parse.',
}

export type RuleName = keyof typeof ABOUT

/** The rules of `check()`. One place in a template can make several mistakes. */
export const CHECK_RULES: Rule[] = Object.entries(ABOUT).map(([name, about]) => ({
  name,
  about,
  isOneOfMany: true,
}))

// HTML that is printed as it is, where only text may stand. The finished page shows it, and its templates give the place.
import { attributeOf, tokensOf } from '../../html/tokens.js'
import { attributeAround, type Spot } from '../holders.js'
import type { Finding, Rule, RenderFacts } from '../rule.js'
import { once, piecesOf, positionAt, tokenAt } from '../surroundings.js'

const GIVES_HTML = /\b(?:content|safe|excerpt|markdown|caller)\b/
const ESCAPES = /\|\s*(?:forceescape|urlencode|replace|length|slugify|striptags)\b/
/** A value goes on after the quote that has ended it. */
const BROKEN_ATTRIBUTE = /\s(content|alt|title|aria-label)="[^"<>]*"(?![\s/>]|[\w:@.-]+=)[^"<>]*"/g
const MAY_HOLD_HTML = new RegExp(
  String.raw`\s(?:content|alt|title|aria-label)="[^<>]{0,200}${GIVES_HTML.source}`,
)
const FEED_TEXTS = ['description', 'content', 'summary', 'content:encoded']

/** Few templates have one, and only their pages are searched. */
const hasSuspect = once(({ source }) => MAY_HOLD_HTML.test(source))

/** Of the prints that may give HTML, the first that stands in some place. */
function findingWhere(isThere: (spot: Spot) => boolean, message: string, facts: RenderFacts): Finding[] {
  for (const template of facts.files()) {
    const piece = piecesOf(template).find(
      (one) =>
        one.name === '{{' &&
        GIVES_HTML.test(one.code) &&
        !ESCAPES.test(one.code) &&
        isThere({ template, piece: one }),
    )
    if (piece) return [{ template, at: positionAt(template.source, piece.start), message }]
  }
  return []
}

export const unescapedQuote: Rule = {
  name: 'unescaped-quote',
  about: 'HTML such as `content` is not escaped, so a quote in it ends the attribute that holds it.',
  output: (text, facts) =>
    [
      ...new Set(
        Array.from(facts.files().some(hasSuspect) ? text.matchAll(BROKEN_ATTRIBUTE) : [], ([, name]) => name),
      ),
    ].flatMap((name) =>
      findingWhere(
        (spot) => attributeAround(spot)?.name === name,
        `a quote in this value ends the attribute ${name}. Add "| forceescape"`,
        facts,
      ),
    ),
}

export const htmlInFeed: Rule = {
  name: 'html-in-feed',
  about: 'A feed takes HTML as escaped text, and readers drop or refuse it as elements.',
  output(text, facts) {
    if (!/\.(xml|rss|atom)$/.test(facts.output) || !/<(rss|feed)[\s>]/.test(text)) return []
    // To an HTML parser, CDATA ends at the first `>`.
    const holders = tokensOf(text.replace(/<!\[CDATA\[[^]*?\]\]>/g, '')).flatMap(({ kind, parent }) =>
      kind === 'start' &&
      parent &&
      FEED_TEXTS.includes(parent.name) &&
      !/xml|xhtml/.test(attributeOf(parent, 'type')?.value ?? '')
        ? parent.name
        : [],
    )
    return [...new Set(holders)].flatMap((name) =>
      findingWhere(
        ({ template, piece }) => tokenAt(template, piece.start)?.parent?.name === name,
        `this prints HTML as elements of the feed's <${name}>. Add "| forceescape"`,
        facts,
      ),
    )
  },
}

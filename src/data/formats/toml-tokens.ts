export const DATE_OR_TIME = /^(?:\d{4}-\d\d-\d\d$|(?:\d{4}-\d\d-\d\d[t ])?\d\d:\d\d)/i

function endOfString(text: string, start: number, quote: string): number {
  let at = start
  while (at < text.length && !text.startsWith(quote, at)) at += quote[0] === '"' && text[at] === '\\' ? 2 : 1
  at += quote.length
  // Up to two quotes may stand before the three that close.
  while (quote.length === 3 && text[at] === quote[0]) at++
  return at
}

/** The keys, values and brackets of a document, without its strings and comments. */
export function* bareTokens(text: string): Generator<RegExpExecArray> {
  const token = /#[^\n]*|"""|'''|["'[\]{},=\n]|(?:\d{4}-\d\d-\d\d (?=\d\d:))?[\w:.+-]+/g
  for (let match; (match = token.exec(text));) {
    const first = match[0][0]
    if (first === '"' || first === "'") token.lastIndex = endOfString(text, token.lastIndex, match[0])
    else if (first !== '#') yield match
  }
}

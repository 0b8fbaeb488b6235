// Whether a message is text or markup. It is text, unless it holds a tag or takes in a safe value.
import { format as builtInFormat } from '../../builtins/format.js'
import type { Text } from '../../builtins/values.js'
import type { Environment } from '../../engine/environment.js'
import { textOf, tokensOf } from '../../html/tokens.js'
import { isKeywords } from '../../runtime/calls/keywords.js'
import { trust } from '../../runtime/calls/trust.js'
import type { Context } from '../../runtime/templates/context.js'
import { escapeFor, escaperOf, isEscaping, isMarkdown } from '../../runtime/values/escaper.js'
import { isPlainObject } from '../../runtime/values/members.js'
import { asHtml, isSafe, Markup } from '../../runtime/values/safe-string.js'

const holdsTag = (text: string): boolean =>
  text.includes('<') && tokensOf(text).some(({ kind }) => kind !== 'text')

/** Only with its semicolon is an entity one, since `?a=1&copy=2` is an address. */
const withoutEntities = (text: string): string =>
  text.replace(/&#?\w+;/g, (entity) => textOf(tokensOf(entity)))

/** A message before its values go in. What a catalog or a template's author wrote may be HTML, and data may not. */
export function patternOf(context: Context, typed: string, isData: boolean, isMarkedSafe: boolean): Text {
  if (!isEscaping(context)) return typed
  const escaper = escaperOf(context)
  // Otherwise `| safe` would let the values in it through unescaped.
  if (isMarkedSafe && !escaper) return isMarkdown(context) ? new Markup(typed) : asHtml(typed)
  if (isData) return typed
  return !escaper?.isPlain && holdsTag(typed) ? asHtml(typed) : withoutEntities(typed)
}

/** Text becomes markup in order to take in a safe value, such as a link. */
export function readyFor(self: unknown, pattern: Text, values: unknown[]): Text {
  const escaper = escaperOf(self)
  if (isSafe(pattern) || escaper?.isPlain || !isEscaping(self) || !values.some(isSafe)) return pattern
  const escaped = escapeFor(self, pattern)
  return escaper ? new Markup(escaped) : asHtml(escaped)
}

/** A message that is text, on its way from its call straight into `format`. */
class TextPattern {
  constructor(readonly text: string) {}
}

const format = trust(function (this: unknown, pattern: unknown, ...args: unknown[]) {
  if (!(pattern instanceof TextPattern)) return builtInFormat.call(this, pattern, ...args)
  const values = args.flatMap((arg) =>
    isKeywords(arg) || isPlainObject(arg) ? Object.values(arg as object) : [arg],
  )
  return builtInFormat.call(this, readyFor(this, pattern.text, values), ...args)
})

export const forFormat = ({ render }: Context, pattern: Text): Text | TextPattern =>
  typeof pattern === 'string' && render.host.filters.format === format ? new TextPattern(pattern) : pattern

export function addFormat(env: Environment): void {
  if (env.filters.format === builtInFormat) env.filters.format = format
}

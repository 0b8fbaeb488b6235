import { Fault } from '../errors/fault.js'
import { ready } from '../runtime/async/promises.js'
import { escapeHtml } from '../runtime/values/escape.js'
import { getMember } from '../runtime/values/members.js'
import { copySafeness, SafeString } from '../runtime/values/safe-string.js'
import { byKnownPosition, byPosition } from './arguments.js'
import { escape } from './escaping.js'
import { replaceText } from './replace.js'
import { entriesOf, isMissing, textOf, type Text } from './values.js'

/** Puts `<br />` before each line break. It escapes nothing. */
export function nl2br(this: unknown, value: unknown): Text {
  return copySafeness(value, replaceText(this, textOf(value).replaceAll('\r\n', '\n'), '\n', '<br />\n'))
}

/** One regular expression would search to the end again for each opening that is never closed. */
function withoutTags(text: string): string {
  const opening = /<(?:\/?[a-z][a-z\d]*\b|(!--))/gi
  const lastTagEnd = text.lastIndexOf('>')
  const lastCommentEnd = text.lastIndexOf('-->')
  let kept = ''
  let done = 0
  for (let match; (match = opening.exec(text));) {
    const closing = match[1] ? '-->' : '>'
    if (opening.lastIndex > (match[1] ? lastCommentEnd : lastTagEnd)) continue
    kept += text.slice(done, match.index)
    done = opening.lastIndex = text.indexOf(closing, opening.lastIndex) + closing.length
  }
  return kept + text.slice(done)
}

/** What `striptags` does to the whitespace of the text that is left. */
export function squeeze(given: string, args: unknown[], spaces: RegExp): string {
  const [keepLines] = byPosition(['preserve_linebreaks'], args)
  const text = given.trim()
  if (!keepLines) return text.replace(spaces, ' ')
  const lines = text.replace(/ +/g, ' ').replace(/^ | $/gm, '')
  return lines.replaceAll('\r\n', '\n').replace(/\n{3,}/g, '\n\n')
}

/** Removes tags and comments, and squeezes whitespace. */
export function striptags(value: unknown, ...args: unknown[]): Text {
  return copySafeness(value, squeeze(withoutTags(textOf(value)), args, /\s+/g))
}

/** An object as the attributes of a tag, escaped, without the missing values. */
export function xmlattr(value: unknown, ...args: unknown[]): SafeString {
  const [autospace = true] = byKnownPosition(['autospace'], args)
  let attributes = ''
  for (const [key, content] of entriesOf(value)) {
    if (isMissing(content)) continue
    const name = String(key)
    if (!/^[^\s/<>="']+$/.test(name)) throw new Fault(`${JSON.stringify(name)} cannot name an attribute`)
    // A safe value is HTML already, but a quote in it would still end the attribute.
    attributes += ` ${escapeHtml(name)}="${escape(ready(content)).val.replaceAll('"', '&quot;')}"`
  }
  return new SafeString(autospace ? attributes : attributes.slice(1))
}

/** Percent-encodes a text, or makes a query string of an object or a list of pairs. */
export function urlencode(value: unknown): string {
  if (typeof value === 'string') return encodeURIComponent(value)
  const pairs: unknown[] = Array.isArray(value) ? value : Object.entries(value ?? {})
  const encode = (pair: unknown, index: number): string =>
    encodeURIComponent(ready(getMember(pair, index)) as string)
  return pairs.map((pair) => `${encode(pair, 0)}=${encode(pair, 1)}`).join('&')
}

const EMAIL = /^[\w!#$%&'*+./=?^`{|}~-]+@[a-z\d-]+(?:\.[a-z\d-]+)+$/i

/** Makes links of web and mail addresses. It escapes nothing, and the result is never safe. */
export function urlize(value: unknown, ...args: unknown[]): string {
  const [length, nofollow] = byPosition(['trim_url_limit', 'nofollow'], args)
  const most = Number.isNaN(length) ? Infinity : (length as number)
  const rel = nofollow === true ? ' rel="nofollow"' : ''
  return textOf(value).replace(/\S+/g, (word) => {
    // Nunjucks does not put back the one mark that it takes from each end of an address.
    const address = word.replace(/^(?:[(<]|&lt;)/, '').replace(/(?:[.,)]|&gt;)$/, '')
    const link = (scheme: string): string =>
      `<a href="${scheme}${address}"${rel}>${address.substring(0, most)}</a>`
    if (/^https?:\/\//.test(address)) return link('')
    if (address.startsWith('www.')) return link('http://')
    if (EMAIL.test(address)) return `<a href="mailto:${address}">${address}</a>`
    return /\.(?:com|net|org)(?:[:/]|$)/.test(address) ? link('http://') : word
  })
}

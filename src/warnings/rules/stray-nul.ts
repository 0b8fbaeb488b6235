import { isUtf8 } from 'node:buffer'
import type { Rule } from '../rule.js'
import { positionAt } from '../surroundings.js'

const TEMPLATE_NAME = /\.(njk|nunjucks|nunj|html?|jinja2?|j2|md|markdown)$/i

export const strayNul: Rule = {
  name: 'stray-nul',
  about: 'A page with a NUL byte in it is taken for a binary file, and passes through unrendered.',
  file(bytes, path) {
    if (!bytes.includes(0) || !(TEMPLATE_NAME.test(path) || isUtf8(bytes))) return undefined
    const text = bytes.toString()
    const isMostlyText = text.replace(/[^\p{Cc}\ufffd]|\s/gu, '').length <= 2 + text.length / 100
    if (!TEMPLATE_NAME.test(path) && !(isMostlyText && /\{[{%]/.test(text))) return undefined
    const message = 'this file has a NUL byte, so it is taken for binary and is not rendered. Remove the byte'
    return { at: positionAt(text, text.indexOf('\0')), message }
  },
}

import { IS_FULL } from '../target.js'

const SPECIAL = /["&'<>\\]/g
const ENTITIES: Record<string, string> = {
  '"': '&quot;',
  '&': '&amp;',
  "'": '&#39;',
  '<': '&lt;',
  '>': '&gt;',
  '\\': '&#92;',
}

const CHUNK = 1 << 16

/** `replace` gives flat chunks. As a tree of pieces, a long text would take many times its size. */
function escapeLong(text: string): string {
  let escaped = ''
  for (let at = 0; at < text.length; at += CHUNK)
    escaped += text.slice(at, at + CHUNK).replace(SPECIAL, (special) => ENTITIES[special])
  return escaped
}

/** Starting a regular expression takes longer than reading this many characters. */
const SHORT = 24

export function escapeHtml(text: string): string {
  if (!IS_FULL) return text.replace(SPECIAL, (special) => ENTITIES[special])
  if (text.length >= SHORT) return escapeBySearch(text)
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i)
    if (code <= 62 ? code === 34 || code === 38 || code === 39 || code === 60 || code === 62 : code === 92)
      return escapeBySearch(text)
  }
  return text
}

function escapeBySearch(text: string): string {
  SPECIAL.lastIndex = 0
  if (!SPECIAL.test(text)) return text
  if (text.length > CHUNK) return escapeLong(text)
  let escaped = ''
  let done = 0
  do {
    const at = SPECIAL.lastIndex - 1
    escaped += text.slice(done, at) + ENTITIES[text[at]]
    done = at + 1
  } while (SPECIAL.test(text))
  return escaped + text.slice(done)
}

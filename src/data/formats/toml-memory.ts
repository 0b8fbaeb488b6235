import { BYTES_IN_A_PIECE } from './memory.js'
import { bareTokens, DATE_OR_TIME } from './toml-tokens.js'

/** In bytes. The parser keeps a record of each key outside an inline table, which is the most of it. */
const COST = { key: 240, inlineKey: 24, growth: 110, table: 210, header: 700, item: 24, date: 120, line: 16 }
const KEYS_IN_A_NEW_TABLE = 4

/** About the most that the parser will take of the heap. It cannot be stopped on its way. */
export function bytesToParse(text: string): number {
  let [bytes, depth, dots, keys, isValue] = [text.length, 0, 0, 0, false]
  for (let at = text.indexOf('\\'); at !== -1; at = text.indexOf('\\', at + 2)) bytes += 2 * BYTES_IN_A_PIECE
  for (const { 0: token, index } of bareTokens(text)) {
    if (token === '=') {
      const key = depth > 0 ? COST.inlineKey : COST.key
      bytes += key + dots * (key + COST.table) + (++keys > KEYS_IN_A_NEW_TABLE ? COST.growth : 0)
      isValue = true
    } else if (token === '\n') {
      bytes += COST.line
      isValue &&= depth > 0
    } else if (token === ',') bytes += COST.item
    else if (!'[]{}'.includes(token)) {
      if (DATE_OR_TIME.test(token)) bytes += COST.date
      for (let at = token.indexOf('.'); at !== -1; at = token.indexOf('.', at + 1)) dots++
      continue
    } else if (!isValue) {
      if (token === ']' && text[index - 1] !== ']') bytes += COST.header + dots * (COST.key + COST.table)
      keys = 0
    } else if (token === '[' || token === '{') {
      bytes += COST.table
      if (++depth > 1 && token === '{') keys = 0
    } else depth--
    dots = 0
  }
  return bytes
}

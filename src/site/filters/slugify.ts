import { Fault } from '../../errors/fault.js'
import { trust } from '../../runtime/calls/trust.js'
import { isSafe } from '../../runtime/values/safe-string.js'
import { shown } from '../key-error.js'

/** The Latin letters that Unicode does not split into a letter and an accent. */
const PLAIN: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ı: 'i',
}

function withoutAccents(text: string): string {
  // In other scripts a mark makes another letter, as in й and が.
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/(?<=[^\p{L}\p{M}]|\p{Script=Latin})\p{M}+/gu, '')
    .replace(/\p{Script=Latin}/gu, (letter) => PLAIN[letter] ?? letter)
    .normalize('NFC')
}

export function slugOf(text: string): string {
  const words = /^[ -~]*$/.test(text)
    ? text
        .toLowerCase()
        .replaceAll("'", '')
        .match(/[a-z\d]+/g)
    : withoutAccents(text)
        .replace(/['’]/g, '')
        .match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu)
  return words?.join('-') ?? ''
}

/** `Crème Brûlée!` gives `creme-brulee`. */
export const slugify = trust((value: unknown) => {
  if (isSafe(value)) return slugOf(value.val.replace(/&#39;|<[^<>]*>/g, '').replace(/&#?\w+;/g, ' '))
  if (typeof value === 'string' || typeof value === 'number') return slugOf(String(value))
  throw new Fault(`slugify takes text, not ${shown(value)}`)
})

import type { Range } from '../text/ranges.js'
import type { Finding, ShownPage } from './rule.js'

const MOST_LOOKS = 50

/**
 * For a value that gives a wrong text. That must stand in its print, in capitals or not. A value that has gone into a variable
 * has no print of its own, and then `inPage` must stand anywhere. `isMeant` excuses a place.
 */
export const showing =
  (text: string, isMeant?: (page: ShownPage, offset: number) => boolean, inPage = text): Finding['showsIn'] =>
  (page, prints) => {
    const holdsIt = ({ start, end }: Range): boolean =>
      page.text.slice(start, end).toLowerCase().includes(text.toLowerCase())
    if (prints.length > 0) return prints.some((print) => holdsIt(print) && !isMeant?.(page, print.start))
    let at = page.text.indexOf(inPage)
    // A script has a word such as `undefined` for reasons of its own.
    const isExcused = (): boolean => isMeant?.(page, at) || (/^\w+$/.test(inPage) && !!page.scriptAt(at))
    for (let looks = 0; at >= 0 && looks < MOST_LOOKS; looks++, at = page.text.indexOf(inPage, at + 1))
      if (!isExcused()) return true
    return false
  }

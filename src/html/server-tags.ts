// The tags that a page leaves for a mail service or a server, such as {{#if member}} and *|IF:MEMBER|*.
import type { Range } from '../text/ranges.js'

/** Signs in two different elements, as in a page about templates, make no tag. */
const INSIDE = String.raw`(?:[^<\n]|<(?![a-z/])){0,300}?`
const SERVER_TAG = new RegExp(
  String.raw`\{\{${INSIDE}\}\}|\{%${INSIDE}%\}|\*\|${INSIDE}\|\*|%%[[=][^<]{0,500}?[\]=]%%|<%[^]{0,500}?%>|<\?(?:php|=)[^]{0,500}?\?>`,
  'gi',
)
const ENDS_BRANCH = /^\{\{~?\s*\/|^\W+(php\s+)?end(:?(if|unless|case|for|each)\w*)?\b|^<\W+(php\s+)?\}\W*$/i
const NEXT_BRANCH = /^\W+(php\W+)?(else|elseif|elsif|elif|when)\b|^\{\{\^\}\}/i
const STARTS_BRANCH = /^\{\{~?\s*[#^]|^\W+(php\s+)?(if|ifnot|unless|case|for|foreach)\b/i

export interface ServerTags {
  /** The page without the quotes and angle brackets of those tags. Every character keeps its offset. */
  html: string
  /** The stretches that a reader may or may not get, in order. */
  branches: Range[]
}

export const hasServerTag = (text: string): boolean => text.search(SERVER_TAG) >= 0

export function serverTagsIn(page: string): ServerTags {
  const branches: Range[] = []
  let [depth, start] = [0, 0]
  const html = page.replace(SERVER_TAG, (tag: string, offset: number) => {
    const step = NEXT_BRANCH.test(tag)
      ? 0
      : ENDS_BRANCH.test(tag)
        ? -1
        : STARTS_BRANCH.test(tag)
          ? 1
          : undefined
    if (step !== undefined) {
      if (depth > 0) branches.push({ start, end: offset })
      depth = Math.max(depth + step, 0)
      start = offset + tag.length
    }
    return /["'<>]/.test(tag) ? `{${'_'.repeat(tag.length - 2)}}` : tag
  })
  return { html, branches }
}

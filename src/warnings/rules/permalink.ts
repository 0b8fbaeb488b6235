import { isServerFile } from '../../text/output-types.js'
import type { RuleDefinition } from '../rule.js'
import type { FinishedPage, KeyResult } from '../site-facts.js'

const REFUSED_BY_WINDOWS = /[<>:"|?*]|[^./][. ](?=\/|$)|(?<=^|\/)(?:con|prn|aux|nul|com\d|lpt\d)(?=[./]|$)/i
const slashesIn = (text: string): number => text.split('/').length

function isLastPartEmpty({ template, printEnd, path }: NonNullable<KeyResult['permalink']>): boolean {
  if (path === template) return false
  if (/\/\/(index\.html)?$|(^|\/)\.html?$/.test(path)) return true
  // `{{ slug }}/` has become the home page.
  if (/^\/(index\.html)?$/.test(path) && template.endsWith(printEnd + path)) return true
  // `/blog/{{ slug }}` has become its folder.
  return template.endsWith(printEnd) && path.endsWith('/') && slashesIn(path) === slashesIn(template)
}

function flawOf(
  { key, missing, object, pathRead, permalink }: KeyResult,
  page: FinishedPage,
): string | undefined {
  if (pathRead !== undefined && pathRead !== page.path && key !== 'computed.permalink')
    return `${key}: this runs before the page has its final address. Read that in the layout`
  if (!permalink) return undefined
  const { path } = permalink
  const gives = `this permalink gives ${JSON.stringify(path)}`
  if (missing)
    return `"${missing.label}" is undefined in this permalink.${missing.hint || ' Give it a value or a default'}`
  if (object) return `${gives}, since "${object}" is an object. Print one of its keys`
  if (isLastPartEmpty(permalink))
    return `${gives}, whose last part is empty. Give the page a name of letters or digits, or a permalink of its own`
  const refused = REFUSED_BY_WINDOWS.exec(path)?.[0]
  if (refused)
    return `${gives}, and Windows refuses a name with ${JSON.stringify(refused)}. A permalink is a template, as in /{{ year }}/`
  if (/\/$|\.[a-z]\w*$|^\.$/i.test(path) || isServerFile(path) || !/^\s*<(?!\?xml)/.test(page.text))
    return undefined
  const remedy = `Write ${JSON.stringify(`${path}/`)} for a folder with an index, or add .html`
  return `this permalink writes HTML to a file with no extension, which most servers send as a download. ${remedy}`
}

export const permalink: RuleDefinition = {
  about:
    'A permalink has an undefined name or an empty last part, writes HTML to a name with no extension, or gives a path that Windows refuses.',
  keyResult(result, page) {
    const message = flawOf(result, page)
    return message ? { message, names: result.missing && [result.missing.label] } : undefined
  },
}

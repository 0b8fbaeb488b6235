// What the rule `permalink` finds.
import { isServerFile } from '../../text/output-types.js'
import { keyWarnings } from '../key-error.js'
import type { NonTextPrints } from '../non-text-prints.js'
import type { Site } from '../site.js'
import type { Document, LateCheck } from '../stages.js'

const REFUSED_BY_WINDOWS = /[<>:"|?*]|[^./][. ](?=\/|$)|(?<=^|\/)(?:con|prn|aux|nul|com\d|lpt\d)(?=[./]|$)/i
const slashesIn = (text: string): number => text.split('/').length

/** A permalink, what it printed, and the path that it gave. */
interface Result {
  key: string
  template: string
  seen: NonTextPrints
  path: string
}

function isLastPartEmpty({ template, path }: Result, tagEnd: string): boolean {
  if (path === template) return false
  if (/\/\/(index\.html)?$|(^|\/)\.html?$/.test(path)) return true
  // `{{ slug }}/` has become the home page.
  if (/^\/(index\.html)?$/.test(path) && template.endsWith(tagEnd + path)) return true
  // `/blog/{{ slug }}` has become its folder.
  return (
    template.endsWith(tagEnd) &&
    template.includes('/') &&
    path.endsWith('/') &&
    slashesIn(path) === slashesIn(template)
  )
}

function flawOf(result: Result, tagEnd: string, text: string): string | undefined {
  const { path, seen } = result
  const gives = `this permalink gives ${JSON.stringify(path)}`
  if (seen.missing)
    return `"${seen.missing.label}" is undefined in this permalink.${seen.missing.hint || ' Give it a value or a default'}`
  if (seen.object) return `${gives}, since "${seen.object}" is an object. Print one of its keys`
  if (isLastPartEmpty(result, tagEnd))
    return `${gives}, whose last part is empty. Give the page a name of letters or digits, or a permalink of its own`
  const refused = REFUSED_BY_WINDOWS.exec(path)?.[0]
  if (refused)
    return `${gives}, and Windows refuses a name with ${JSON.stringify(refused)}. A permalink is a template, as in /{{ year }}/`
  if (/\/$|\.[a-z]\w*$|^\.$/i.test(path) || isServerFile(path) || !/^\s*<(?!\?xml)/.test(text))
    return undefined
  const remedy = `Write ${JSON.stringify(`${path}/`)} for a folder with an index, or add .html`
  return `this permalink writes HTML to a file with no extension, which most servers send as a download. ${remedy}`
}

export function doubtPermalink(site: Site, document: Document, result: Result): LateCheck {
  return ({ text }) => {
    const flaw = flawOf(result, site.snippets.delimiter('variableEnd'), text)
    return flaw ? keyWarnings(site.reporter, document, result.key, 'permalink', flaw) : []
  }
}

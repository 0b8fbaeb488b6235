// With the option `computed`, a page's key of that name maps names to templates.
import { isPlainObject, setMember } from '../../runtime/values/members.js'
import type { KeyResult } from '../../warnings/site-facts.js'
import type { Steps } from '../../runtime/program.js'
import { variablesOf } from '../render/job.js'
import { keyError, shown } from '../key-error.js'
import { NonTextPrints } from '../warn/non-text-prints.js'
import type { Site } from '../site.js'
import type { Document, Output } from '../stages.js'
import { meansNo } from '../documents/unpublished.js'

/** The keys that decide which pages there are, and so are read before any is computed. */
const READ_EARLIER = ['draft', 'paginate']

const tooLate = (document: Document, key: string): Error =>
  keyError(
    document,
    `computed.${key}`,
    `"${key}" cannot be computed, because it is read first. Write its value, or give it with the option fileData`,
  )

function templatesOf(site: Site, document: Document, output: Output): object | undefined {
  if (!site.options.computed) return undefined
  const variables = variablesOf(site, document, output)
  const templates = variables.get('computed')
  site.memory?.noteVariables(variables)
  if (templates === undefined || templates === null || templates === false) return undefined
  if (!isPlainObject(templates))
    throw keyError(
      document,
      'computed',
      `"computed" must map names to templates, as in { title: "Posts on {{ tag }}" }, not ${shown(templates)}`,
    )
  const early = READ_EARLIER.find((name) => Object.hasOwn(templates, name) && site.actingKeys.includes(name))
  if (early) throw tooLate(document, early)
  return templates
}

/** The output with the results of its templates. Each sees the results before it. */
export function* withComputed(site: Site, document: Document, output: Output): Steps<Output> {
  const templates = templatesOf(site, document, output)
  if (!templates) return output
  const computed = {}
  const keyResults: KeyResult[] = []

  function* textOf(template: string, key: string): Steps<string> {
    const seen = new NonTextPrints()
    const text = yield* site.snippets.text(document, { ...output, computed }, key, template, seen)
    const pathRead = site.snippets.readsAddress(template) ? output.path : undefined
    keyResults.push({ key, missing: seen.missing, object: seen.object, pathRead })
    return text
  }

  function* resultOf(template: unknown, key: string): Steps<unknown> {
    if (typeof template === 'string') return yield* textOf(template, key)
    if (!Array.isArray(template) && !isPlainObject(template)) return template
    const results = Array.isArray(template) ? [] : {}
    for (const [name, inner] of Object.entries(template))
      setMember(results, name, yield* resultOf(inner, `${key}.${name}`))
    return results
  }

  for (const [name, template] of Object.entries(templates))
    setMember(computed, name, yield* resultOf(template, `computed.${name}`))
  // A computed date may have this name.
  if (meansNo(Reflect.get(computed, 'published'))) throw tooLate(document, 'published')
  return { ...output, computed, keyResults }
}

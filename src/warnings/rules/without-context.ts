import { isIgnored } from '../ignore.js'
import type { CompiledTemplate, Finding, RuleDefinition, RenderFacts } from '../rule.js'

/** A template that asks whether a name is defined has allowed for its absence, as has one with `njk-ignore` there. */
function isOptional(name: string, template: CompiledTemplate): boolean {
  const [read] = template.outline.reads.get(name)!
  const isAsked = template.outline.vocabulary.optional.has(name)
  return isAsked || isIgnored('without-context', template.source, read.lineno + 1)
}

/** The imports without context that have led to a template. */
function importsOf(
  template: CompiledTemplate,
  facts: RenderFacts,
): (Pick<Finding, 'at' | 'file' | 'names'> & { isDirect: boolean })[] {
  return facts.files().flatMap((file) =>
    file.outline.vocabulary.imports.flatMap(({ at, names }) => {
      const imported = facts.foundBy(at.value, file) as CompiledTemplate | undefined
      const isDirect = imported === template
      return isDirect || (imported && facts.loadedBy(imported).includes(template))
        ? [{ at, file, isDirect, names }]
        : []
    }),
  )
}

export const withoutContext: RuleDefinition = {
  about: "An imported macro does not see the page's variables, unless the import says `with context`.",
  part(template, facts) {
    const missed = [...(facts.missed.get(template) ?? [])].filter((name) => facts.variables().has(name))
    if (missed.length === 0) return []
    const imports = importsOf(template, facts)
    const direct = imports.filter(({ isDirect }) => isDirect)
    const { reads, vocabulary } = template.outline
    const names = missed
      .filter((name) => (direct.length === 0 || vocabulary.lasting.has(name)) && !isOptional(name, template))
      .sort()
    if (names.length === 0) return []
    const [read] = reads.get(names[0])!
    const place = `${template.path.split(/[\\/]/).at(-1)}:${read.lineno + 1}`
    const message = `${place} reads ${names.map((name) => `"${name}"`).join(', ')} of the page, which an imported template cannot see. Add "with context" to the import, or pass an argument`
    const macros = names.map((name) => vocabulary.lasting.get(name))
    const taking = direct.filter((one) => one.names?.some((name) => macros.includes(name)) ?? true)
    // An import of a name that is worked out has no known place.
    const places = [taking, direct, imports].find((some) => some.length > 0) ?? [{ at: read, file: template }]
    return places.map(({ at, file }) => ({ at, file, message, names }))
  },
}

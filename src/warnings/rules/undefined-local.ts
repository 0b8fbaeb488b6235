import { baseValueOf, chainOf } from '../origin.js'
import type { CompiledTemplate, RuleDefinition, SeenValue, RenderFacts } from '../rule.js'

/** The line of the `set` that has left a name undefined for this place, if one has. */
function lineOfSet(
  name: string,
  { spot, template, context }: SeenValue,
  { unset }: RenderFacts,
): number | undefined {
  const set = unset.get(name)
  if (set?.template !== template || set.context !== context) return undefined
  const { detail: tag, scope } = set.spot
  const isAfter = spot.lineno > tag.lineno || (spot.lineno === tag.lineno && spot.colno > tag.colno)
  return isAfter && chainOf(spot.scope).includes(scope) ? tag.lineno + 1 : undefined
}

const messageFor = (name: string, line: number, reader: string): string =>
  `"${name}" was set to an undefined value on line ${line}, so ${reader} shows the outer "${name}". Give the local a default, or another name`

export const undefinedLocal: RuleDefinition = {
  about: 'A local variable that is set to an undefined value shows the outer variable of the same name.',
  values: {
    outer(seenValue, facts) {
      const [name] = seenValue.spot.names
      const line = lineOfSet(name, seenValue, facts)
      return line === undefined ? undefined : { at: seenValue.spot, message: messageFor(name, line, 'this') }
    },
    unset(seenValue, facts) {
      const { spot, value } = seenValue
      const name = spot.detail
      const line = lineOfSet(name, seenValue, facts)
      if (line === undefined) return undefined
      // The included template has yet to be compiled, and to fetch the outer variable.
      const showsIn = (): boolean =>
        !!(value as CompiledTemplate | null)?.outline?.reads.has(name) &&
        baseValueOf(seenValue, name) !== undefined
      return { at: spot, message: messageFor(name, line, 'the included template'), showsIn }
    },
  },
}

import * as N from '../syntax/nodes.js'

/** The filters that take the name of a key, and which argument that is, after the input. */
const POSITIONS = new Map(
  Object.entries({ selectattr: 0, rejectattr: 0, groupby: 0, sum: 0, join: 1, sort: 2 }),
)

/** What a call gives for a keyword. */
function keywordOf(args: readonly N.Node[], name: string): N.Node | undefined {
  const last = args.at(-1)
  return last instanceof N.KeywordArgs
    ? last.children.find(({ key }) => N.isName(key, name))?.value
    : undefined
}

/** The argument of a filter that names the key to go by. `args` are those after its input. */
export function keyArgumentOf(filter: string, args: readonly N.Node[]): N.Node | undefined {
  const placed = args[POSITIONS.get(filter) ?? -1]
  return keywordOf(args, 'attribute') ?? (placed instanceof N.KeywordArgs ? undefined : placed)
}

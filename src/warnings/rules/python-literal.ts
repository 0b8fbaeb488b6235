import { jinja } from '../../runtime/values/jinja-switch.js'
import type { RuleDefinition } from '../rule.js'
import { unlessVariable } from '../values.js'

const PYTHONIC = ['True', 'False', 'None']

export const pythonLiteral: RuleDefinition = {
  about: '`True`, `False` and `None` are undefined variables, so even `True` counts as false.',
  template({ outline, env }) {
    const read = PYTHONIC.filter((name) => outline.reads.has(name))
    if (read.length === 0 || jinja.length > 0) return []
    return read.flatMap((name) => {
      if (Object.hasOwn(env.globals, name)) return []
      const message = `"${name}" is an undefined variable here. Write ${name.toLowerCase()}`
      return outline.reads
        .get(name)!
        .map((at) => ({ at, message, names: [name], showsIn: unlessVariable(name) }))
    })
  },
}

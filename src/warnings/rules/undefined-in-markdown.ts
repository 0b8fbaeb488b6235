import { MARKDOWN_FILE } from '../../runtime/values/marks.js'
import type { Check, RuleDefinition } from '../rule.js'
import { subjectOf } from '../values.js'

const check: Check = ({ spot, template: { env, path } }) => {
  if (!env.markdown || !MARKDOWN_FILE.test(path)) return undefined
  if (spot.scope.isInMacro) return undefined
  const message = `${subjectOf(spot.resort)} is undefined, so this prints nothing. If it is meant as text, put it between {% raw %} and {% endraw %}. Otherwise give it a value or a default`
  return { at: spot, message, lacks: spot.names }
}

export const undefinedInMarkdown: RuleDefinition = {
  about: 'In a Markdown file, an undefined value is usually prose about `{{ x }}`, which then vanishes.',
  undefinedValues: { print: check, text: check },
}

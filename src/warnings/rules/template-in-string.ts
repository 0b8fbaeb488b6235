import { escapeHtml } from '../../runtime/values/escape.js'
import type { Finding, RuleDefinition } from '../rule.js'

const PRINT = /\{\{-?\s*([\p{L}_][\p{L}\w]*)[^{}]*\}\}/u

export const templateInString: RuleDefinition = {
  about: 'A string is not rendered, so `{{ … }}` in it is printed as it is.',
  template: ({ outline: { vocabulary }, env, source }) =>
    // With other delimiters, or in a string that is all that a tag prints, the braces are meant for another program.
    (env.opts.tags?.variableStart ? [] : vocabulary.markup).flatMap((at): Finding[] => {
      const [print, name] = PRINT.exec(at.value) ?? []
      if (!print) return []
      const isOnPurpose = [`"${at.value}"`, `'${at.value}'`].some(
        (text) => source.includes(`{{ ${text}`) || source.includes(`{{${text}`),
      )
      if (isOnPurpose) return []
      const showsIn: Finding['showsIn'] = ({ text }, _prints, facts) =>
        (facts.variables().has(name) || !!vocabulary.gives.get(name)?.variables) &&
        (text.includes(print) || text.includes(escapeHtml(print)))
      const message = `${print} in a string is printed as it is. Join the parts with ~, as in "/" ~ ${name} ~ "/"`
      return [{ at, message, showsIn }]
    }),
}

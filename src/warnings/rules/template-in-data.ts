import { escapeHtml } from '../../runtime/values/escape.js'
import { USUAL } from '../../syntax/delimiters.js'
import { walk } from '../build/data-keys.js'
import type { Finding, RuleDefinition } from '../rule.js'

export const templateInData: RuleDefinition = {
  about: 'Front matter is plain data, so `{{ … }}` in it is printed as it is.',
  output(text, { own, data: { frontMatter, layers, asked } }) {
    const { variableStart = USUAL.variableStart, variableEnd = USUAL.variableEnd } = own.env.opts.tags ?? {}
    if (!frontMatter || !own.source.slice(0, own.bodyStart).includes(variableStart)) return []
    const findings: Finding[] = []
    walk(frontMatter, (key, value, _, way) => {
      if (typeof value !== 'string') return
      const start = value.indexOf(variableStart)
      const end = start < 0 ? -1 : value.indexOf(variableEnd, start)
      if (end < 0) return
      const [keys, print] = [[...way(), key], value.slice(start, end + variableEnd.length)]
      const isPrinted = asked.has(keys[0]) && (text.includes(print) || text.includes(escapeHtml(print)))
      const place = isPrinted && layers.find(({ values }) => values === frontMatter)!.origin(keys)
      if (typeof place !== 'object') return
      const message = `"${keys.join('.')}" is printed with ${print} in it, since front matter is plain data. Move it under the key "computed", and set the option computed: true`
      findings.push({ file: place, at: { lineno: place.line - 1, colno: place.column - 1 }, message })
    })
    return findings
  },
}

import { generate } from '../compiler/compile.js'
import { compileOptions, locatingFaults, parseTemplate } from '../engine/build-program.js'
import type { Template } from '../engine/environment.js'
import * as extraHelpers from '../runtime/extra-helpers.js'
import { FORMAT } from '../runtime/templates/precompiled.js'
import { resolveReferences, type Resolver } from './references.js'

export interface Code {
  /** The templates that it names, by the names as written. */
  references: Map<string, Template>
  needsExtras: boolean
  /** The JavaScript for its `Precompiled` object. */
  write(name: string, names?: Record<string, string>): string
}

/** JavaScript for a value, which may also stand in a script element. */
export function literal(value: unknown): string {
  return inScript(JSON.stringify(value))
}

/** These sequences occur only inside string literals. */
function inScript(code: string): string {
  return code.replace(
    /<(?=\/|!--|script)|[\u2028\u2029]/gi,
    (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

/** With `fixesEscaping`, autoescape that is off now stays off, whatever the environment at run time says. */
export function codeOf(template: Template, resolver: Resolver, fixesEscaping: boolean): Code {
  return locatingFaults(template, () => {
    const { opts } = template.env
    const root = parseTemplate(template)
    const references = resolveReferences(root, template, resolver)
    const autoescape = fixesEscaping && !opts.autoescape ? false : undefined
    const async = !!opts.async
    const { code, constants, sites, helpers } = generate(root, {
      ...compileOptions(template, async),
      autoescape,
      isWatched: false,
      isMapped: false,
      isMarked: false,
      isPrecompiled: true,
    })
    const needsExtras = async || [...helpers].some((name) => name in extraHelpers)
    const places = sites.map(({ line, column, via }) => (via ? [line, column, via] : [line, column]))
    const write = (name: string, names?: Record<string, string>): string => {
      const fields = {
        format: FORMAT,
        name,
        async,
        extras: needsExtras || undefined,
        names,
        constants,
        sites: places,
      }
      return `${literal(fields).slice(0, -1)},\n"link":function(R){${inScript(code)}}}`
    }
    return { references, needsExtras, write }
  })
}

// The stored form of a template. Users keep these files, so every format that was released must go on working.
import { Fault } from '../../errors/fault.js'
import type { Loaded, Program, Site } from '../program.js'

/** The version of the calling convention: the helpers' names, and what compiled code reads of a context and a render. */
export const FORMAT = 1

export interface Precompiled {
  format: number
  name: string
  async: boolean
  /** It calls helpers that are not in the core. */
  extras?: boolean
  /** The registered name of each template that it names, where that differs. */
  names?: Record<string, string>
  constants: unknown[]
  sites: [line: number, column: number, via?: string][]
  link(helpers: object): (template: Loaded, constants: unknown[], siteAt: (index: number) => Site) => Program
}

export function checkFormat({ format }: Precompiled, name: string | undefined): void {
  if (format === FORMAT) return
  throw new Fault(
    `"${name}" is precompiled in format ${format ?? 'unknown'}, and this runtime takes format ${FORMAT}. Precompile it with the same version of gulp-njk`,
  )
}

export function programOf(code: Precompiled, helpers: object, template: Loaded, isAsync: boolean): Program {
  checkFormat(code, template.path)
  if (code.extras && !('runTag' in helpers)) throw new Fault(`"${code.name}" needs runtime-extras.min.js`)
  if (code.async !== isAsync) throw new Fault(`"${code.name}" is precompiled with another envOptions.async`)
  return code.link(helpers)(template, code.constants, (index) => {
    const [line, column, via] = code.sites[index]
    return { line, column, via }
  })
}

type Registry = Record<string, object>

/** Finds templates that were precompiled in the `global` format. */
export class PrecompiledLoader {
  /** By default, those that scripts have registered, also later on. */
  constructor(public precompiled?: Registry) {}

  isRelative(name: string): boolean {
    return /^\.\.?\//.test(name)
  }

  resolve(from: string, name: string): string {
    const parts = from.split('/').slice(0, -1)
    for (const part of name.split(/\/+/)) {
      if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop()
      else if (part !== '.') parts.push(part)
    }
    return parts.join('/')
  }

  getSource(name: string): { src: { type: 'code'; obj: object }; path: string } | null {
    const all =
      this.precompiled ?? (globalThis as { nunjucksPrecompiled?: Registry }).nunjucksPrecompiled ?? {}
    return Object.hasOwn(all, name) ? { src: { type: 'code', obj: all[name] }, path: name } : null
  }
}

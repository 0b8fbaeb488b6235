import * as helpers from '../runtime/helpers.js'
import type { Loaded, Program, Site } from '../runtime/program.js'
import type { Node, Root } from '../syntax/nodes.js'
import { analyse } from './analysis.js'
import { BUILT_INS } from './calls.js'
import { Emitter, quote, type CompileOptions } from './emitter.js'
import { compileLibrary } from './macros.js'
import { BUILD_FILTERS, BUILD_HELPERS } from './out-of-line.js'
import { compileUnit } from './templates.js'

export interface Generated {
  /** The body of a function that returns a `Factory`. `evaluate` gives its parameters; precompiled code needs only `R`. */
  code: string
  constants: unknown[]
  sites: Site[]
  usesAsyncTag: boolean
  helpers: Set<string>
}

export function generate(root: Node, options: CompileOptions): Generated {
  options.rewrite?.(root)
  const e = new Emitter(analyse(root, options), options)
  const top = compileLibrary(e, root as Root) ?? compileUnit(e, root, root)
  // The brackets make V8 compile each function at once, and not parse it twice.
  let blocks = ''
  for (const [name, body] of e.blocks) blocks += `.set(${quote(name)},(${body}))\n`
  // A `const` would be checked for its initialisation at each use.
  let prelude = `var {${[...e.helpers].join(',')}}=R`
  for (const [value, name] of e.hoisted) prelude += `,${name}=${value}`
  const code =
    `"use strict";${prelude};\n` +
    `return(function(T,X,S){const P={root:(${top}),\nblocks:new Map()${blocks}};return P})`
  return { code, constants: e.constants, sites: e.sites, usesAsyncTag: e.usesAsyncTag, helpers: e.helpers }
}

export type Factory = (template: Loaded, constants: unknown[], siteAt: (index: number) => Site) => Program

export function evaluate({ code }: Generated, { isForBuild }: CompileOptions): Factory {
  const runtime = isForBuild ? BUILD_HELPERS : helpers
  return new Function('R', 'B', 'O', code)(runtime, BUILT_INS, BUILD_FILTERS) as Factory
}

import { Script } from 'node:vm'
import { Fault, isStackOverflow } from '../errors/fault.js'
import * as helpers from '../runtime/helpers.js'
import type { Loaded, Program, Site } from '../runtime/program.js'
import type { Watchers } from '../runtime/watchers.js'
import { syntaxError } from '../syntax/lexer.js'
import { eachChild, type Node } from '../syntax/nodes.js'
import { OUT_OF_STACK } from '../syntax/parser.js'
import { analyse } from './analysis.js'
import { Emitter, quote } from './emitter.js'
import type { CompileOptions } from './options.js'
import { outlineOf, type Outline } from './outline.js'
import type { Spot } from './spots.js'
import { compileUnit } from './templates.js'
import { vocabularyOf } from './vocabulary.js'

export interface Generated {
  /** The body of a function that returns a `Factory`. Its one parameter, `R`, holds the runtime's helpers. */
  code: string
  constants: unknown[]
  sites: Site[]
  spots: Spot[]
  /** Only a watched template has one. */
  outline: Outline | undefined
  usesAsyncTag: boolean
  helpers: Set<string>
}

function deepestIn(root: Node): Node {
  const nodes = [root]
  for (const node of nodes) eachChild(node, (child) => nodes.push(child))
  return nodes.at(-1)!
}

/** If the tree is too deep for the stack, the error is at its deepest place. */
export function generate(root: Node, options: CompileOptions): Generated {
  try {
    const analysis = analyse(root, options)
    if (!options.isWatched) return generateCode(root, new Emitter(analysis, options))
    const { vocabulary, clues } = vocabularyOf(root)
    return generateCode(root, new Emitter(analysis, options, outlineOf(root, analysis, vocabulary), clues))
  } catch (error) {
    throw isStackOverflow(error) ? syntaxError(OUT_OF_STACK, deepestIn(root)) : error
  }
}

function generateCode(root: Node, e: Emitter): Generated {
  const top = compileUnit(e, root, root)
  // The brackets make V8 compile each function at once, and not parse it twice.
  let blocks = ''
  for (const [name, body] of e.blocks) blocks += `[${quote(name)},(${body})],\n`
  // A `const` would be checked for its initialisation at each use.
  let prelude = `var {${[...e.helpers].join(',')}}=R`
  for (const [value, name] of e.hoisted) prelude += `,${name}=${value}`
  const code =
    `"use strict";${prelude};\n` +
    `return(function(T,X,S${e.spots.length > 0 ? ',V,J,W,M' : ''}){const P={root:(${top}),\nblocks:new Map(${blocks && `[${blocks}]`})};return P})`
  return {
    code,
    constants: e.constants,
    sites: e.sites,
    spots: e.spots,
    outline: e.outline,
    usesAsyncTag: e.usesAsyncTag,
    helpers: e.helpers,
  }
}

export type Factory = (
  template: Loaded,
  constants: unknown[],
  siteAt: (index: number) => Site,
  ...watchers: Watchers
) => Program

const HELPERS = { ...helpers }

function withinStack<Result>(work: () => Result): Result {
  try {
    return work()
  } catch (error) {
    throw isStackOverflow(error) ? new Fault(OUT_OF_STACK) : error
  }
}

export const evaluate = (code: string): Factory =>
  withinStack(() => new Function('R', code)(HELPERS) as Factory)

/** The same by way of a script, which can give V8's code cache and start from one. */
export function evaluateScript(code: string, cachedData?: Buffer): { factory: Factory; script: Script } {
  return withinStack(() => {
    const script = new Script(`(function(R){${code}\n})`, { cachedData, filename: '<template>' })
    return { factory: (script.runInThisContext() as (helpers: object) => Factory)(HELPERS), script }
  })
}

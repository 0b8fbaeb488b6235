// Helpers of sync code that runs in Node. Precompiled code does without them, so they are no part of its format.
import { TRUSTED } from './calls.js'
import { Context, NO_VARIABLES } from './context.js'
import type { Frame } from './frame.js'
import type { Loaded } from './program.js'
import { load, programOf } from './templates.js'

/** The usual include: of one fixed name, with the includer's variables. */
export function includeNamed(context: Context, from: Loaded, name: string, outer: Frame | null): string {
  const { render } = context
  const program = programOf(render, load(render, from, name, false) as Loaded)
  const inner = context.fork(program)
  inner.floor = outer
  return program.root(inner, outer) as string
}

/** Runs a template without the importer's variables. The context that it returns holds the exports. */
export function importNamed(context: Context, from: Loaded, name: string): Context {
  const { render } = context
  const program = programOf(render, load(render, from, name, false) as Loaded)
  const inner = new Context(render, program, NO_VARIABLES, null)
  inner.exports = []
  program.root(inner, null)
  return inner
}

/** The top level of a template that only defines macros. `macros` holds names and functions in turn. */
export function defineMacros(context: Context, macros: unknown[], exported: string[]): void {
  for (let i = 1; i < macros.length; i += 2) (macros[i] as { [TRUSTED]?: true })[TRUSTED] = true
  if (context.adopt(macros)) context.exports &&= exported
  else for (let i = 0; i < macros.length; i += 2) context.publish(macros[i] as string, macros[i + 1])
}

// These two are functions so that `outOfLine` can take them.
export function setName(context: Context, name: string, value: unknown): void {
  context.set(name, value)
}

export function publishName(context: Context, name: string, value: unknown): void {
  context.publish(name, value)
}

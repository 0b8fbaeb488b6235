// Helpers of sync code that runs in Node. Precompiled code does without them, so they are no part of its format.
import { TRUSTED } from './calls.js'
import { Context, NO_VARIABLES } from './context.js'
import type { Frame } from './frame.js'
import type { Host, Loaded, Program } from './program.js'
import type { Render } from './render.js'
import { load, programOf } from './templates.js'

/** An environment of the full engine. */
interface Linker extends Host {
  /** The template that `from` has meant by this name before, if that still holds. */
  linked(name: string, from: Loaded, render: Render): Loaded | null | undefined
}

function programNamed(render: Render, from: Loaded, name: string): Program {
  const template = (render.host as Linker).linked(name, from, render) ?? load(render, from, name, false)
  return programOf(render, template as Loaded)
}

/** The usual include: of one fixed name, with the includer's variables. */
export function includeNamed(context: Context, from: Loaded, name: string, outer: Frame | null): string {
  const program = programNamed(context.render, from, name)
  const inner = context.fork(program)
  inner.floor = outer
  return program.root(inner, outer) as string
}

/** Runs a template without the importer's variables. The context that it returns holds the exports. */
export function importNamed(context: Context, from: Loaded, name: string): Context {
  const { render } = context
  const program = programNamed(render, from, name)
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

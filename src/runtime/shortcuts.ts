// Helpers of sync code that runs in Node. Precompiled code does without them, so they are no part of its format.
import type { Callable } from './caller.js'
import { trust } from './calls.js'
import type { Context } from './context.js'
import type { Frame } from './frame.js'
import type { Host, Loaded } from './program.js'
import type { Render } from './render.js'
import { importContext, include, load } from './templates.js'

/** An environment of the full engine. */
interface Linker extends Host {
  /** The template that `from` has meant by this name before, if that still holds. */
  linked(name: string, from: Loaded, render: Render): Loaded | null | undefined
}

function templateNamed(render: Render, from: Loaded, name: string): Loaded {
  return (render.host as Linker).linked(name, from, render) ?? (load(render, from, name, false) as Loaded)
}

/** The usual include: of one fixed name, with the includer's variables. */
export function includeNamed(context: Context, from: Loaded, name: string, outer: Frame | null): string {
  return include(context, templateNamed(context.render, from, name), outer, true) as string
}

/** Runs a template without the importer's variables. The context that it returns holds the exports. */
export function importNamed(context: Context, from: Loaded, name: string): Context {
  const inner = importContext(context, templateNamed(context.render, from, name), false)
  inner.program.root(inner, null)
  return inner
}

/** The top level of a template that only defines macros. `macros` holds names and functions in turn. */
export function defineMacros(context: Context, macros: unknown[], exported: string[]): void {
  for (let i = 1; i < macros.length; i += 2) trust(macros[i] as Callable)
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

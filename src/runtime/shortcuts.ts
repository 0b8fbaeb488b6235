// Helpers of sync code that runs in Node. Precompiled code does without them, so they are no part of its format.
import type { Callable } from './caller.js'
import { trust } from './calls.js'
import type { Context } from './context.js'
import type { Frame } from './frame.js'
import { leave, out } from './output.js'
import type { Host, Loaded } from './program.js'
import type { Render } from './render.js'
import { SafeString } from './safe-string.js'
import { importContext, include, load } from './templates.js'

/** An environment of the full engine. */
interface Linker extends Host {
  /** The template that `from` has meant by this name before, if that still holds. */
  linked(name: string, from: Loaded, render: Render): Loaded | null | undefined
}

function templateNamed(render: Render, from: Loaded, name: string): Loaded {
  // @outOfLine
  return (render.host as Linker).linked(name, from, render) ?? (load(render, from, name, false) as Loaded)
}

/** The usual include: of one fixed name, with the includer's variables. */
export function includeNamed(context: Context, from: Loaded, name: string, outer: Frame | null): string {
  // @outOfLine
  return include(context, templateNamed(context.render, from, name), outer, true) as string
}

/** Runs a template without the importer's variables. The context that it returns holds the exports. */
export function importNamed(context: Context, from: Loaded, name: string): Context {
  // @outOfLine
  const inner = importContext(context, templateNamed(context.render, from, name), false)
  inner.program.root(inner, null)
  return inner
}

/** The top level of a template that only defines macros. `macros` holds names and functions in turn. */
export function defineMacros(context: Context, macros: unknown[], exported: string[]): void {
  // @outOfLine
  for (let i = 1; i < macros.length; i += 2) trust(macros[i] as Callable)
  if (context.adopt(macros)) context.exports &&= exported
  else for (let i = 0; i < macros.length; i += 2) context.publish(macros[i] as string, macros[i + 1])
}

/** `{{ value }}` between two texts. V8 takes longer to optimise a `+=` of strings than a call. */
export function append(
  render: Render,
  output: string,
  before: string,
  value: unknown,
  after: string,
): string {
  // @outOfLine
  return output + before + out(render, value) + after
}

/** The end of a macro. */
export function leaveSafe(render: Render, text: string): SafeString {
  // @outOfLine
  return new SafeString(leave(render, text))
}

// These two are functions so that a build can keep them out of line.
export function setName(context: Context, name: string, value: unknown): void {
  // @outOfLine
  context.set(name, value)
}

export function publishName(context: Context, name: string, value: unknown): void {
  // @outOfLine
  context.publish(name, value)
}

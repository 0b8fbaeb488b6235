import { Fault } from '../../errors/fault.js'
import { Context, NO_VARIABLES, type Variables } from './context.js'
import type { DataSource, Program, Steps } from '../program.js'
import { abandon, drive } from '../async/promises.js'
import type { Render } from '../render.js'

/** As in Nunjucks, only an object's own keys are variables. The object itself is never written to. */
export function variablesOf(data: object | null | undefined): Variables {
  if (!data) return NO_VARIABLES
  return Object.getPrototypeOf(data) === Object.prototype ? (data as Variables) : { ...data }
}

/** Renders a template as the top of a page. The result is a promise only if it had to wait, and may. */
export function start(
  program: Program,
  render: Render,
  variables: Variables,
  source: DataSource | null,
  canWait: boolean,
): string | Promise<string> {
  const context = (render.page = new Context(render, program, variables, source))
  render.settings.observer?.inspector?.start(context)
  const result = program.root(context, null)
  return typeof result === 'string' ? result : runSteps(render, result, canWait)
}

export function runSteps(render: Render, result: Steps, canWait: boolean): string | Promise<string> {
  if (canWait) return drive(render, result)
  let step = result.next()
  while (!step.done) {
    abandon(step.value)
    step = result.throw(new Fault('this is async, so the template must be rendered with a callback'))
  }
  return step.value
}

import type { AsyncLocalStorage } from 'node:async_hooks'
import type { Outline } from '../compiler/outline.js'
import type { Watcher } from '../runtime/program.js'

/** What an observer learns of a template. */
export interface Observed {
  readonly path: string | undefined
  readonly source: string
  movedTo: string | undefined
  file: string | undefined
  bodyStart: number
  outline: Outline | undefined
  notes: object | undefined
}

/** One request for a template by name, and its answer. */
export interface Lookup<Template = Observed> {
  env: object
  name: string
  /** The template that holds the name. There is none where JavaScript asked. */
  from: Template | undefined
  template: Template | null
  /** The number of the last page that has noted it. */
  notedBy?: number
}

/** Hears of everything that a render reads besides its data. */
export interface Observer extends Watcher {
  lookup(lookup: Lookup): void
}

let running: Observer | undefined
/** Made on first use, because it slows every promise of the process. */
let waiting: AsyncLocalStorage<Observer> | undefined

/** The observer of the render that has called the code now running, which may render templates of its own. */
export function currentObserver(): Observer | undefined {
  return running ?? waiting?.getStore()
}

export function observing<Result>(observer: Observer, isAsync: boolean, work: () => Result): Result {
  const outer = running
  running = observer
  try {
    if (!isAsync) return work()
    waiting ??= new (process.getBuiltinModule('node:async_hooks').AsyncLocalStorage)()
    return waiting.run(observer, work)
  } finally {
    running = outer
  }
}

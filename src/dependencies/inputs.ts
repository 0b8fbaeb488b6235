// The two kinds of input: one is told when it changes, and the other looks.
import { abandon, pending } from '../runtime/async/promises.js'
import { areSame, type Input, type Kept } from './kept.js'

export class Signal implements Input {
  /** The last build in which it has changed. */
  changedIn = 0

  hasChangedSince(build: number): boolean {
    return this.changedIn > build
  }
}

/** What an input is now, as values to compare. Undefined if that cannot be told. */
export type State = readonly unknown[] | undefined

/** It looks at most once in a build, however many pages have read it. */
export class Probe implements Input {
  lookedIn = 0
  private changedIn = 0
  private state: State

  constructor(
    private readonly kept: Kept,
    readonly look: () => State | PromiseLike<State>,
  ) {}

  hasChangedSince(build: number): boolean {
    this.refresh()
    return this.changedIn > build
  }

  refresh(): void {
    if (this.lookedIn === this.kept.build) return
    try {
      const state = this.look()
      if (pending(state)) abandon(state)
      this.see(pending(state) ? undefined : state)
    } catch {
      // The page that reads it is rendered, and reports the failure at its place.
      this.see(undefined)
    }
  }

  /** Takes what somebody has found it to be. */
  see(state: State): void {
    const { build } = this.kept
    // If it changes within a build, some of that build's pages have read the old state.
    if (!state || !this.state || !areSame(state, this.state))
      this.changedIn = this.lookedIn === build ? build + 1 : build
    this.state = state
    this.lookedIn = build
  }
}

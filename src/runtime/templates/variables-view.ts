import { IS_FULL } from '../target.js'

interface Context {
  keys(): string[]
  lookup(name: string): unknown
  setVariable(name: string, value: unknown): void
}

/**
 * `this.ctx`: a context's variables as an object, each fetched only when users' code reads it.
 * It is no proxy, because extensions such as nunjucks-do make it the global object of a script.
 */
export class VariablesView {
  readonly object: Record<string, unknown> = {}
  private readonly shown = new Set<string>()

  constructor(private readonly context: Context) {
    for (const name of context.keys()) this.show(name)
    if (IS_FULL)
      Object.defineProperty(this.object, Symbol.for('nodejs.util.inspect.custom'), {
        value: () => ({ ...this.object }),
      })
  }

  show(name: string): void {
    if (this.shown.has(name)) return
    this.shown.add(name)
    Object.defineProperty(this.object, name, {
      get: () => this.context.lookup(name),
      set: (value) => this.context.setVariable(name, value),
      enumerable: true,
      configurable: true,
    })
  }

  /** Makes variables of the properties that users' code has added. */
  absorb(): void {
    for (const name of Object.keys(this.object)) {
      if (!this.shown.has(name)) this.context.setVariable(name, this.object[name])
    }
  }
}

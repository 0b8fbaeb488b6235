// The one way to keep a result: with what it was made from. It is given again for as long as all of that is the same.
import type { Steps } from '../runtime/program.js'

/** Something that work may come to read, such as a template or a variable. All who read it share one object. */
export interface Input {
  hasChangedSince(build: number): boolean
}

/** What cannot be known without asking, as a user's function cannot. A result that has read it holds for one build. */
export const UNKNOWABLE: Input = { hasChangedSince: () => true }

interface Result {
  value: unknown
  /** What was known to go into it beforehand, and what it turned out to read. */
  from: readonly unknown[]
  inputs: Input[]
  /** The last build in which it was found to hold. */
  build: number
}

const isSame = (a: unknown, b: unknown): boolean =>
  Object.is(a, b) || (a instanceof Buffer && b instanceof Buffer && a.equals(b))

export function areSame(a: readonly unknown[], b: readonly unknown[]): boolean {
  if (a.length !== b.length) return false
  for (let i = 0; i < a.length; i++) if (!isSame(a[i], b[i])) return false
  return true
}

/**
 * A result belongs to an owner, such as a source or an output, and goes when that does. So an unchanged source keeps its
 * document as the same object, that keeps its outputs, and each of those its page.
 */
export class Kept {
  /** The number of the build that is under way. */
  build = 1
  private readonly results = new WeakMap<object, Map<string, Result>>()
  private readonly files = new Map<string, { build: number }>()
  /** What the innermost work has read so far. The steps of a build take turns, also where they wait. */
  private reading: Set<Input> | undefined

  /** One that does not `keep` makes each result anew. */
  constructor(readonly keeps = true) {}

  /** The result of a step for an owner. The caller must not change it. */
  get<Value>(owner: object, step: string, from: readonly unknown[], make: () => Value): Value {
    if (!this.keeps) return make()
    const known = this.find(owner, step, from)
    if (known) return known.value as Value
    const [outer, inputs] = [this.reading, (this.reading = new Set())]
    try {
      return this.store(owner, step, from, inputs, make())
    } finally {
      this.handOn(inputs, outer)
    }
  }

  /** The same for work that may have to wait. `make` should call a generator and not be one, since V8 gives each new one a shape of its own. */
  *of<Value>(owner: object, step: string, from: readonly unknown[], make: () => Steps<Value>): Steps<Value> {
    if (!this.keeps) return yield* make()
    const known = this.find(owner, step, from)
    if (known) return known.value as Value
    const [outer, inputs] = [this.reading, (this.reading = new Set())]
    try {
      return this.store(owner, step, from, inputs, yield* make())
    } finally {
      this.handOn(inputs, outer)
    }
  }

  /** What follows from a file's bytes. It lasts for as long as each build asks for it. */
  ofFile<Value>(path: string, bytes: Buffer, make: () => Value): Value {
    if (!this.keeps) return make()
    const file = this.files.get(path) ?? { build: 0 }
    this.files.set(path, Object.assign(file, { build: this.build }))
    return this.get(file, 'read', [bytes], make)
  }

  /** The work that is under way has read an input. */
  read(input: Input): void {
    this.reading?.add(input)
  }

  /** How many inputs that work has read. */
  get inputCount(): number {
    return this.reading?.size ?? 0
  }

  endBuild(): void {
    for (const [path, { build }] of this.files) if (build < this.build) this.files.delete(path)
    this.reading = undefined
    this.build++
  }

  private find(owner: object, step: string, from: readonly unknown[]): Result | undefined {
    const result = this.results.get(owner)?.get(step)
    if (!result || !areSame(result.from, from)) return undefined
    const { inputs, build } = result
    if (build !== this.build) for (const input of inputs) if (input.hasChangedSince(build)) return undefined
    result.build = this.build
    this.handOn(inputs, this.reading)
    return result
  }

  private store<Value>(
    owner: object,
    step: string,
    from: readonly unknown[],
    inputs: Set<Input>,
    value: Value,
  ): Value {
    const results = this.results.get(owner) ?? new Map<string, Result>()
    const all = inputs.has(UNKNOWABLE) ? [UNKNOWABLE] : [...inputs]
    this.results.set(owner, results.set(step, { value, from, inputs: all, build: this.build }))
    return value
  }

  /** Work that takes a result has read all that the result has. */
  private handOn(inputs: Iterable<Input>, outer: Set<Input> | undefined): void {
    this.reading = outer
    if (outer) for (const input of inputs) outer.add(input)
  }
}

/** For a build with no cache. */
export const NOTHING_KEPT = new Kept(false)

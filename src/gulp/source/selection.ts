import { resolve, sep } from 'node:path'
import { isNegation } from '../../engine/globs.js'
import { setUpError } from '../plugin-error.js'
import { Glob } from './glob.js'

/** Which paths a list of globs means, by gulp 5's rules. A negation holds wherever it stands in the list. */
export class Selection {
  readonly cwd: string
  readonly globs: Glob[]
  private readonly negations: Glob[]
  private readonly skipsDots: boolean
  /** No path that a glob matches can slip through a negation's `**`. */
  private readonly trustsNegations: boolean

  constructor(patterns: string[], { cwd = '', dot = false }: { cwd?: string; dot?: boolean }) {
    this.cwd = resolve(cwd)
    const globOf = (pattern: string): Glob => new Glob(pattern, this.cwd, dot)
    this.globs = patterns.filter((pattern) => !isNegation(pattern)).map(globOf)
    this.negations = patterns.filter(isNegation).map((pattern) => globOf(pattern.slice(1)))
    if (this.globs.length === 0) throw setUpError('cache.src() needs a glob that is no negation')
    this.skipsDots = !dot && this.globs.every((glob) => glob.avoidsDots)
    this.trustsNegations = dot || this.skipsDots
  }

  /** The first glob that selects a path. */
  globFor(path: string, isFolder = false): Glob | undefined {
    const isNegated = this.negations.some((glob) => glob.matches(path))
    const glob = isNegated ? undefined : this.globs.find((glob) => glob.matches(path))
    return glob ?? (isFolder ? this.globFor(path + sep) : undefined)
  }

  /** False only if nothing in the folder is selected, so that `node_modules` or `.git` need not be listed. */
  mayHaveFilesIn(folder: string): boolean {
    if (this.trustsNegations && this.negations.some((glob) => glob.covers(folder))) return false
    return this.globs.some((glob) => glob.mayMatchIn(folder, this.skipsDots))
  }
}

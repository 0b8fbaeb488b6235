import { dirname, isAbsolute, resolve, sep } from 'node:path'
import { picomatch, withSlashes, type Matcher } from '../../engine/globs.js'

/** A wildcard, a class, braces, `@(…)` and its kin, or a choice. Other parentheses belong to a name. */
const GLOB_SIGN = /(?<!\\)(?:[*?[{]|[@!+]\(|\([^()|]*\|)/

/** It stands for the base when a path is matched, so that no sign in a folder's name is taken for a glob. */
const BASE = 'base'

const withoutEscapes = (text: string): string => text.replace(/\\(.)/g, '$1')

/** A folder's path as those of its files start. */
export const asPrefix = (folder: string): string => (folder.endsWith(sep) ? folder : folder + sep)

/** How much of an absolute pattern names `cwd` or a folder above it, as one does that was made with `path.join()`. */
function sharedLength(pattern: string, cwd: string): number {
  const folder = asPrefix(cwd).replaceAll(sep, '/')
  let end = isAbsolute(pattern) ? folder.length : 0
  while (end > 0 && !pattern.startsWith(folder.slice(0, end))) end--
  return folder.slice(0, end).lastIndexOf('/') + 1
}

/** One pattern, without the `!` of a negation. */
export class Glob {
  /** The folder before the first wildcard. */
  readonly base: string
  /** The one file or folder that a pattern without wildcards names. */
  readonly single: string | undefined
  /** The parts of the pattern below its base. */
  private readonly parts: string[]
  private readonly prefix: string
  private readonly matcher: Matcher

  constructor(typed: string, cwd: string, dot: boolean) {
    const pattern = withSlashes(typed).replace(/(?<=.)\/{2,}/g, '/')
    const shared = sharedLength(pattern, cwd)
    const sign = pattern.slice(shared).search(GLOB_SIGN)
    const end = pattern.lastIndexOf('/', sign < 0 ? Infinity : shared + sign) + 1
    const rest = pattern.slice(end)
    this.single = sign < 0 ? resolve(cwd, withoutEscapes(pattern)) : undefined
    this.base =
      this.single && rest ? dirname(this.single) : resolve(cwd, withoutEscapes(pattern.slice(0, end)))
    this.prefix = asPrefix(this.base)
    this.parts = rest.split('/')
    if (this.single) {
      const named = rest ? this.single : this.prefix
      this.matcher = (path) => path === named
    } else {
      const matches = picomatch()(`${BASE}/${rest}`, { dot })
      this.matcher = (path) =>
        path.startsWith(this.prefix)
          ? matches(`${BASE}/${path.slice(this.prefix.length)}`)
          : path === this.base && matches(BASE)
    }
  }

  /** The path is absolute. That of a folder may end with a separator. */
  matches(path: string): boolean {
    return this.matcher(path)
  }

  /** Each part starts with a letter, a digit or a star, so without `dot` it matches no name that starts with a dot. */
  get avoidsDots(): boolean {
    return !!this.single || this.parts.every((part) => /^(\w|\*(?!\())/.test(part))
  }

  /** False only if nothing in the folder, at any depth, can match. */
  mayMatchIn(folder: string, skipsDots: boolean): boolean {
    const prefix = asPrefix(folder)
    if (!prefix.startsWith(this.prefix)) return this.prefix.startsWith(prefix)
    const names = prefix.slice(this.prefix.length).split(sep).slice(0, -1)
    if (skipsDots && names.some((name) => name.startsWith('.'))) return false
    return names.length < this.parts.length || this.parts.some((part) => /\*\*|\(/.test(part))
  }

  /** Everything in the folder matches, except perhaps for names that start with a dot. */
  covers(folder: string): boolean {
    return this.parts.at(-1) === '**' && this.matches(asPrefix(folder))
  }
}

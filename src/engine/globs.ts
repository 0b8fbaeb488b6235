// Users make patterns with path.join(), so these hold the names of real folders, and on Windows backslashes.
import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import type * as Glob from 'tinyglobby'
import { lazyPackage } from '../text/lazy.js'

export const glob = lazyPackage<typeof Glob>('tinyglobby')

export type Matcher = (path: string) => boolean

export const picomatch =
  lazyPackage<(globs: string | string[], options: { dot: boolean }) => Matcher>('picomatch')

/** `!(a|b)` is a pattern of its own. */
export const isNegation = (pattern: string): boolean => /^!(?!\()/.test(pattern)

/** Parentheses that are neither a choice nor part of `@(…)` and its kin belong to a name. */
const PLAIN_PARENTHESES = /(?<![\\@?!+*])\(([^|()\\]*)\)/g

/** The part of a pattern that exists on disk is no glob, whatever signs its names hold. */
export function splitAtGlob(pattern: string, cwd = ''): { root: string; rest: string } {
  let end = pattern.lastIndexOf('/')
  while (end > 0 && !existsSync(resolve(cwd, pattern.slice(0, end)))) end = pattern.lastIndexOf('/', end - 1)
  return {
    root: resolve(cwd, pattern.slice(0, end + 1)),
    rest: pattern.slice(end + 1).replace(PLAIN_PARENTHESES, '\\($1\\)'),
  }
}

/**
 * What a pattern means if it matches nothing as it is typed: its backslashes are then the separators of Windows.
 * One before a closing bracket shows that they are escapes, since no name starts with that.
 */
export const withSlashes = (pattern: string): string =>
  /\\[)\]}]/.test(pattern) ? pattern : pattern.replaceAll('\\', '/')

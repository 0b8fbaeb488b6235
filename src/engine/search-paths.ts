import { existsSync, statSync } from 'node:fs'
import { dirname, relative, resolve, sep } from 'node:path'
import { isInside } from './file-loaders.js'
import { glob, splitAtGlob, withSlashes } from './globs.js'

const SPECIAL = /[*?[\]{}()\\]/

/** The absolute paths that a pattern matches. With `wanted`, the search goes no deeper than those paths lie. */
function matchesOf(pattern: string, wanted?: string[]): string[] {
  if (!SPECIAL.test(pattern) || existsSync(pattern)) return [resolve(pattern)]
  const { root, rest } = splitAtGlob(pattern)
  const found = glob()
    .globSync(rest, {
      cwd: root,
      deep: wanted?.reduce((most, path) => Math.max(most, relative(root, path).split(sep).length), 0),
      onlyFiles: false,
      expandDirectories: false,
    })
    .filter((path) => path !== '.')
  if (/^\*\*\/?$/.test(rest) && pattern !== rest) found.push('.')
  if (found.length === 0 && withSlashes(pattern) !== pattern) return matchesOf(withSlashes(pattern), wanted)
  return found.map((path) => resolve(root, path))
}

function without(exclusions: string[], paths: string[]): string[] {
  const excluded = exclusions.flatMap((pattern) => matchesOf(pattern, paths))
  return paths.filter((path) => !excluded.some((other) => path === other || isInside(other, path)))
}

/** The folders that a pattern matches, and those of the files that it matches, in alphabetical order. */
function foldersOf(pattern: string, exclusions: string[]): string[] {
  const matches = matchesOf(pattern)
  const kept = without(exclusions, matches)
  if (matches.length > 0 && kept.length === 0) return []
  if (!SPECIAL.test(pattern) || existsSync(pattern)) return [pattern]
  const isForFiles = /(?:\.[^/\\]+|\*\*)$/.test(pattern)
  const folders = kept.flatMap((path) =>
    statSync(path, { throwIfNoEntry: false })?.isDirectory() ? path : isForFiles ? dirname(path) : [],
  )
  // A pattern that matches nothing stays, so that a missing template's error shows it.
  return folders.length > 0 ? [...new Set(folders)].sort() : [pattern]
}

/** The folders that the option `path` stands for. A `!pattern` leaves out what it matches, and all below that. */
export function searchPaths(path: string | readonly string[]): string[] {
  const patterns = [path].flat()
  const exclusions = patterns.filter((pattern) => pattern.startsWith('!')).map((pattern) => pattern.slice(1))
  return patterns
    .filter((pattern) => !pattern.startsWith('!'))
    .flatMap((pattern) => foldersOf(pattern, exclusions))
}

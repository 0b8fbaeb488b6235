import { isAbsolute, relative } from 'node:path'

/** A path as a message shows it: from the process's folder, if it lies in that. */
export function shortPath(path: string): string {
  const short = isAbsolute(path) ? relative('', path) : path
  return short.startsWith('..') ? path : short
}

/** Some paths for a line of the log, in order. Those past the `most` are only counted. */
export function shortPaths(paths: Iterable<string>, most: number): string {
  const all = [...paths].sort()
  const named = all.slice(0, most).map(shortPath).join(', ')
  return all.length > most ? `${named} and ${all.length - most} more` : named
}

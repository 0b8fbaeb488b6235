import { existsSync } from 'node:fs'
import { dirname, relative, resolve, sep } from 'node:path'
import { isInside } from '../../engine/file-loaders.js'
import { glob, isNegation, splitAtGlob, withSlashes } from '../../engine/globs.js'

const isInclusion = (pattern: string): boolean => pattern !== '' && !isNegation(pattern)

function folderAround(paths: string[], start: string): string {
  const holdsAll = paths.every((path) => path === start || isInside(start, path))
  return holdsAll || dirname(start) === start ? start : folderAround(paths, dirname(start))
}

function filesOf(pattern: string, ignored: string[], cwd: string): string[] {
  const parts = [pattern, ...ignored].map((one) =>
    existsSync(resolve(cwd, one)) ? { root: resolve(cwd, one), rest: '' } : splitAtGlob(one, cwd),
  )
  // With `../**`, tinyglobby would miss the files of the folder that it starts from.
  const top = folderAround(
    parts.map(({ root }) => root),
    parts[0].rest ? parts[0].root : dirname(parts[0].root),
  )
  const [wanted, ...ignore] = parts.map(({ root, rest }) => {
    const names = glob().escapePath(relative(top, root).replaceAll(sep, '/'))
    return [names, rest].filter(Boolean).join('/') || '.'
  })
  const found = glob().globSync(wanted, { cwd: top, ignore, absolute: true })
  return found.length === 0 && withSlashes(pattern) !== pattern
    ? filesOf(withSlashes(pattern), ignored, cwd)
    : found
}

/** The files that some patterns match, as absolute paths and in order. */
export function findFiles(patterns: string[], ignore: string[], cwd: string): string[] {
  const exclusions = [...ignore, ...patterns.filter(isNegation).map((pattern) => pattern.slice(1))]
  const ignored = exclusions.filter(isInclusion).flatMap((pattern) => [pattern, withSlashes(pattern)])
  return [
    ...new Set(patterns.filter(isInclusion).flatMap((pattern) => filesOf(pattern, ignored, cwd))),
  ].sort()
}

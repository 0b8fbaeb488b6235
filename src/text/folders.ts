import { dirname, join, sep } from 'node:path'

/** A folder and those above it, up to `base`. */
export function foldersFrom(folder: string, base: string): string[] {
  const isBelowBase = folder !== base && folder.startsWith(join(base, sep))
  return isBelowBase ? [folder, ...foldersFrom(dirname(folder), base)] : [folder]
}

import { readdirSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { PACK_NAME } from './pack.js'

export interface Bound {
  bytes: number
  packs: number
}

export const BOUND: Bound = { bytes: 128 * 2 ** 20, packs: 128 }

/** A full store is cut to this share. What builds still need of many small packs then comes back as one. */
export const KEPT_SHARE = 0.75

/** The packs in a folder. The one that was used last comes first. */
export function packsIn(folder: string): { path: string; name: string; size: number }[] {
  return readdirSync(folder)
    .filter((name) => PACK_NAME.test(name))
    .flatMap((name) => {
      const path = join(folder, name)
      const stats = statSync(path, { throwIfNoEntry: false })
      return stats?.isFile() ? { path, name, size: stats.size, usedAt: stats.mtimeMs } : []
    })
    .sort((a, b) => b.usedAt - a.usedAt)
}

export function keepWithin(folder: string, bound: Bound): void {
  const packs = packsIn(folder)
  if (packs.length <= bound.packs && packs.reduce((sum, { size }) => sum + size, 0) <= bound.bytes) return
  let bytes = 0
  packs.forEach(({ path, size }, index) => {
    bytes += size
    if (index >= bound.packs * KEPT_SHARE || bytes > bound.bytes * KEPT_SHARE) rmSync(path, { force: true })
  })
}

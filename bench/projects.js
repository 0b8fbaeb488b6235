// Folders in which gulp's command line runs.
import { rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'

const PACKAGES = join(import.meta.dirname, '../node_modules')

export const GULP = join(PACKAGES, 'gulp/bin/gulp.js')

/** All of the benchmark's folders share the project's packages, and so its store. */
export const emptyStore = () => rmSync(join(PACKAGES, '.cache/gulp-njk'), { recursive: true, force: true })

/** The command line looks for gulp in the folder that it runs in. */
export function linkPackages(folder) {
  symlinkSync(PACKAGES, join(folder, 'node_modules'), 'junction')
  return folder
}

/** `cache.src` keeps no file that is under three seconds old. Those of a user's site are older. */
export const settle = () => setTimeout(3100)

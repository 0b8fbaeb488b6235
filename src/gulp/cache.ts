import type { Readable } from 'node:stream'
import { PageCache, type Cache as Dependents } from '../dependencies/cache.js'
import { BOOLEAN, isObject, isString, mistakeIn, STRING, type Rules } from '../errors/options.js'
import { setUpError } from './plugin-error.js'
import { Selection } from './source/selection.js'
import { SourceFiles } from './source/source-files.js'

/** The options of `cache.src()`, which mean what they do in `gulp.src()`. */
export interface SourceOptions {
  /** The folder that relative globs start from. By default it is the working folder. */
  cwd?: string
  /** The folder that output paths are relative to. By default it is the part of a glob before its first wildcard. */
  base?: string
  /** Wildcards also match names that start with a dot. */
  dot?: boolean
  /** It changes nothing: files always have the bytes that are on the disk. */
  encoding?: false
}

/** What is kept between the runs of a task. */
export interface Cache extends Dependents {
  /** Gives the files that `gulp.src()` gives with `encoding: false`, but reads one again only if it has changed. */
  src(globs: string | readonly string[], options?: SourceOptions): Readable
}

const SOURCE_OPTIONS: Rules = {
  cwd: STRING,
  base: STRING,
  dot: BOOLEAN,
  encoding: ['false', (value) => value === false],
}

function validate(globs: unknown[], options: SourceOptions): void {
  if (globs.length === 0 || !globs.every((glob) => isString(glob) && glob !== ''))
    throw setUpError("cache.src() takes a glob such as 'pages/**', or a list of globs")
  if (!isObject(options as unknown))
    throw setUpError("cache.src() takes an object of options, such as { base: 'pages' }")
  const mistake = mistakeIn(options, SOURCE_OPTIONS, ' cache.src() takes "cwd", "base" and "dot".')
  if (mistake) throw setUpError(mistake)
}

/** Makes a cache for incremental builds. Keep it outside the task, and give it to `render()` each time. */
export function createCache(): Cache {
  const files = new SourceFiles()
  const src: Cache['src'] = (given, options = {}) => {
    const globs = [given].flat()
    validate(globs, options)
    return files.stream(new Selection(globs, options), options.base)
  }
  return Object.assign(new PageCache(), { src })
}

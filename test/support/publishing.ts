import gulp5 from 'gulp'
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs'
import { join, sep } from 'node:path'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { loadPlugin } from './plugin.js'
import { filesOf, SOURCES } from './sources.js'
import { writeFiles } from './streams.js'

/** All that a folder holds. The name of a folder ends with a slash. */
export function contentsOf(folder: string): Record<string, string> {
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : []
  return Object.fromEntries(
    names.sort().map((name) => {
      const [path, key] = [join(folder, name), name.replaceAll(sep, '/')]
      return statSync(path).isDirectory() ? [`${key}/`, ''] : [key, readFileSync(path, 'latin1')]
    }),
  )
}

/** Builds `pages/` with real streams: again and again into `out/` with one cache, or afresh into `clean/`. */
export async function publisher(root: string, options = {}, gulp = gulp5, source = 'gulp.src') {
  const { render, createCache } = await loadPlugin()
  const at = (name: string) => join(root, name)
  const dest = (name: string) => gulp.dest(at(name))
  const cache = createCache()
  const read = gulp === gulp5 ? SOURCES[source] : (glob, options) => filesOf(gulp.src(glob, options))

  async function build(
    out,
    cached,
    { glob = '**', before = () => [], after = (out) => [dest(out)], ...more },
  ) {
    const [warnings, lines, emitted] = [[], [], []]
    const { log, warn } = console
    console.warn = (text) => void warnings.push(text)
    console.log = (text) => void lines.push(text)
    try {
      const given = await read(glob, { cwd: at('pages'), base: at('pages') }, cached.cache)
      given.sort((a, b) => (a.path < b.path ? -1 : 1))
      const transform = render({ ...options, ...cached, ...more })
      const { push } = transform
      transform.push = (file) => (file?.isBuffer() && emitted.push(file.relative), push.call(transform, file))
      const error = await pipeline(Readable.from(given), ...before(), transform, ...after(out)).catch(
        (thrown) => thrown,
      )
      const folder = contentsOf(at(out))
      const removal = lines.filter((line) => /no longer makes/.test(line)).join('\n')
      return {
        folder,
        names: Object.keys(folder).join(' '),
        emitted,
        error: error?.message,
        warnings: warnings.join('\n'),
        removal: removal.replaceAll(root + sep, '').replaceAll(sep, '/'),
      }
    } finally {
      Object.assign(console, { log, warn })
    }
  }

  return {
    at,
    dest,
    /** Null deletes a file or a folder. */
    edit(files: Record<string, string | null>) {
      for (const [name, text] of Object.entries(files)) {
        if (text === null) rmSync(at(name), { recursive: true })
        else writeFiles(root, { [name]: text })
      }
    },
    rebuild: (settings = {}) => build('out', { cache, changedOnly: true }, settings),
    clean: (settings = {}) => (
      rmSync(at('clean'), { recursive: true, force: true }),
      build('clean', {}, settings)
    ),
  }
}

import { dirname, extname, isAbsolute, join, posix } from 'node:path'
import { Fault } from '../../errors/fault.js'

export function withExtension(path: string, extension: string): string {
  return path.slice(0, path.length - extname(path).length) + extension
}

/** The absolute path of a page that the user has named, which must lie under `base`. */
export function pathUnder(base: string, path: unknown, indexName: string, item: string): string {
  if (typeof path !== 'string' || path === '' || path.includes('\0')) {
    throw new Fault(`${item} needs a "path", such as "products/1.html"`)
  }
  const inner = posix.normalize(path.replaceAll('\\', '/'))
  if (inner === '..' || inner.startsWith('../') || isAbsolute(inner) || /^[a-z]:\//i.test(inner)) {
    const hint = inner.startsWith('/')
      ? '. A path starts at that folder, so write it without the leading slash'
      : ''
    throw new Fault(`the path "${path}" of ${item} leaves the output folder${hint}`)
  }
  return join(base, inner, inner.endsWith('/') || inner === '.' ? indexName : '')
}

/** As this system's usual disks do. */
export const IGNORES_CASE = process.platform === 'win32' || process.platform === 'darwin'

/** Refuses a page that would overwrite another. */
export class OutputPaths {
  private readonly sources = new Map<string, string>()
  /** The folders of the outputs, each with the source of one page in it. */
  private readonly folders = new Map<string, string>()

  /** The source of the page that has an output path. */
  sourceOf(output: string): string | undefined {
    return this.sources.get(IGNORES_CASE ? output.toLowerCase() : output)
  }

  /** One source may come again, as in an endless watch stream, or as a copy for each language. */
  claim(source: string, outputs: string[], describe: (index: number) => string = String): void {
    const keys = IGNORES_CASE ? outputs.map((output) => output.toLowerCase()) : outputs
    const clash = (index: number, both: string): Fault =>
      new Fault(`two pages have the output path ${outputs[index]}: ${both}`)
    const own = keys.length > 1 ? new Map<string, number>() : undefined
    keys.forEach((key, index) => {
      const earlier = this.sources.get(key) ?? source
      if (earlier !== source) throw clash(index, `${earlier} and ${source}`)
      if (own?.has(key)) throw clash(index, `${describe(own.get(key)!)} and ${describe(index)}`)
      own?.set(key, index)
      this.checkFolders(key, source)
    })
    for (const key of keys) this.sources.set(key, source)
  }

  /** `/docs` is a file, so there can be no `/docs/jam/`. */
  private checkFolders(key: string, source: string): void {
    const clash = (path: string, file: string, inner: string): Fault =>
      new Fault(
        `the output path ${path} is both the file of ${file} and a folder of ${inner}. End the first with a slash`,
      )
    if (this.folders.has(key)) throw clash(key, source, this.folders.get(key)!)
    for (let folder = dirname(key); !this.folders.has(folder); folder = dirname(folder)) {
      if (this.sources.has(folder)) throw clash(folder, this.sources.get(folder)!, source)
      this.folders.set(folder, source)
    }
  }
}

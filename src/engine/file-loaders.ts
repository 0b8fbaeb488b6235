import { readFileSync, statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { isAbsolute, normalize, resolve, sep } from 'node:path'
import { decodeFile } from './decode-file.js'
import { Loader, type LoaderSource } from './loader.js'

export interface FileLoaderOptions {
  /** Read a template's file each time it is used. It is compiled again only if it has changed. */
  noCache?: boolean
  /** The same as `noCache`. */
  watch?: boolean
}

/** Both paths are absolute. `views-private` is not inside `views`. */
export function isInside(folder: string, path: string): boolean {
  return path.startsWith(folder.endsWith(sep) ? folder : folder + sep)
}

export function isFile(path: string): boolean {
  try {
    return !!statSync(path, { throwIfNoEntry: false })?.isFile()
  } catch (error) {
    if (['EACCES', 'EIO'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error
    return false
  }
}

abstract class FileLoader extends Loader {
  noCache: boolean

  constructor(options?: FileLoaderOptions | null) {
    super()
    this.noCache = !!(options?.noCache || options?.watch)
  }

  protected abstract findFile(name: string): string | undefined

  getSource(name: string): LoaderSource | null {
    const path = this.findFile(name)
    if (path === undefined) return null
    const source = { src: decodeFile(readFileSync(path), path), path, noCache: this.noCache }
    this.emit('load', name, source)
    return source
  }
}

/** Finds templates in folders, the first that has one winning. No name can leave them. */
export class FileSystemLoader extends FileLoader {
  searchPaths: string[]
  private readonly resolved = new Map<string, string>()

  constructor(searchPaths?: string | readonly string[] | null, options?: FileLoaderOptions | null) {
    super(options)
    this.searchPaths = [searchPaths || '.'].flat().map((folder) => normalize(folder))
  }

  private absolute(searchPath: string): string {
    if (!isAbsolute(searchPath)) return resolve(searchPath)
    if (!this.resolved.has(searchPath)) this.resolved.set(searchPath, resolve(searchPath))
    return this.resolved.get(searchPath)!
  }

  protected findFile(name: string): string | undefined {
    // A site may have dozens of search paths, and most names need no resolving against each.
    const inner = isAbsolute(name) ? undefined : normalize(name)
    const isPlain =
      inner !== undefined && !inner.startsWith('.') && !inner.endsWith(sep) && !inner.includes(':')
    const absolute = inner === undefined ? resolve(name) : undefined
    for (const searchPath of this.searchPaths) {
      const folder = this.absolute(searchPath)
      const path =
        absolute ?? (isPlain && !folder.endsWith(sep) ? folder + sep + inner : resolve(folder, name))
      if (isInside(folder, path) && isFile(path)) return path
    }
    return undefined
  }
}

/** Finds `some-package/x.njk` as Node does, from the working folder. */
export class NodeResolveLoader extends FileLoader {
  /** The packages that templates were found in. Relative names may reach these, and nothing else. */
  private readonly packages = new Set<string>()

  protected findFile(name: string): string | undefined {
    if (isAbsolute(name)) {
      const path = resolve(name)
      return [...this.packages].some((folder) => isInside(folder, path)) && isFile(path) ? path : undefined
    }
    const parts = name.split(/[\\/]/)
    if (parts.some((part) => part === '.' || part === '..' || part === '')) return undefined
    const packageName = parts.slice(0, name.startsWith('@') ? 2 : 1).join(sep)
    const require = createRequire(resolve('index.js'))
    const folders = require.resolve.paths(name) ?? []
    let path: string | undefined
    try {
      path = require.resolve(name)
    } catch {
      // A package's `exports` seldom list its templates.
      path = folders.map((folder) => resolve(folder, name)).find(isFile)
    }
    // Node remembers what it has resolved, also after the file is gone.
    if (path === undefined || !isAbsolute(path) || !isFile(path)) return undefined
    const start = path.lastIndexOf(sep + packageName + sep)
    const inner = sep + parts.slice(packageName.split(sep).length).join(sep)
    if (start >= 0) this.packages.add(path.slice(0, start + packageName.length + 1))
    else if (path.endsWith(inner)) this.packages.add(path.slice(0, -inner.length))
    return path
  }
}

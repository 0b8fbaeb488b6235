// From an address to the file that a build has written for it. Only the journals are asked, and never the disk.
import { join, relative, resolve, sep } from 'node:path'
import { isInside } from '../engine/file-loaders.js'
import type { Journal, WrittenFile } from '../gulp/journal/journal.js'
import { decodedPath, pathAfter } from '../site/addresses/base.js'

/** Browsersync's option `server`, as it has completed that. */
export interface ServerOption {
  baseDir: string | string[]
  routes?: Record<string, string>
}

interface Mount {
  /** With no slash at its end. */
  route: string
  folder: string
}

export interface Found {
  journal: Journal
  file: WrittenFile
}

export const isPage = ({ path }: WrittenFile): boolean => /\.html?$/i.test(path)

export class ServedSite {
  constructor(
    readonly journals: Journal[],
    private readonly server: ServerOption | undefined,
  ) {}

  /** Otherwise Browsersync is a proxy, and the base is the other server's business. */
  get isOwnServer(): boolean {
    return !!this.server
  }

  /** Behind a proxy, the folders of `gulp.dest` are taken for the top of the site. */
  private get mounts(): Mount[] {
    const { baseDir = this.journals.flatMap(({ folders }) => [...folders]), routes = {} } = this.server ?? {}
    return [...[baseDir].flat().map((folder) => ['', folder]), ...Object.entries(routes)].map(
      ([route, folder]) => ({ route: route.replace(/\/$/, ''), folder: resolve(folder) }),
    )
  }

  /** What has to go from the front of an address, for each base that the server does not have as a folder or a route. */
  get prefixes(): string[] {
    const { mounts } = this
    const bases = this.journals.flatMap(({ bases }) => [...bases])
    const prefixes = bases.map(([base, folder]) => {
      if (mounts.some(({ route }) => route === base)) return ''
      const mount = mounts.find((one) => folder && (one.folder === folder || isInside(one.folder, folder)))
      const inner = mount ? relative(mount.folder, folder!).split(sep).filter(Boolean) : []
      const served = encodeURI([mount?.route ?? '', ...inner].join('/'))
      if (served && pathAfter(base, served) !== undefined) return ''
      return served && base.endsWith(served) ? base.slice(0, -served.length) : base
    })
    return prefixes.filter(Boolean).sort((a, b) => b.length - a.length)
  }

  /** The address that the server has a file under. */
  withoutBase(address: string): string {
    const rest = this.prefixes.map((prefix) => pathAfter(prefix, address)).find((one) => one !== undefined)
    return rest?.startsWith('/') ? rest : address
  }

  find(address: string): Found | undefined {
    const [path] = this.withoutBase(address).split('?')
    for (const { route, folder } of this.mounts) {
      const rest = pathAfter(route, path)
      if (rest === undefined) continue
      const name = decodedPath(rest)
      for (const candidate of name.endsWith('/') ? [`${name}index.html`] : [name, `${name}.html`]) {
        for (const journal of this.journals) {
          const file = journal.fileAt(join(folder, candidate))
          if (file) return { journal, file }
        }
      }
    }
    return undefined
  }
}

import { resolve } from 'node:path'
import { pathIn, placeOf } from '../../data/context/file-metadata.js'
import { isFile, isInside } from '../../engine/file-loaders.js'
import type { OutputPaths } from '../outputs/output-paths.js'
import type { Job, List, Source } from '../stages.js'

/** What a build knows of a path under a source's base. */
export interface Target {
  /** Where the page or file ends up that has this path in the sources. */
  url: string | undefined
  /** A page is written to this path. */
  isOutput: boolean
}

const printOf = ({ url, isOutput }: Target): string => `${isOutput} ${url}`

/** What the addresses of one build can name: its pages, the other files of its stream, and those on the disk. */
export class Targets {
  private readonly passing = new Map<string, string>()
  private readonly onDisk = new Map<string, boolean>()

  constructor(
    private readonly prefix: string,
    private readonly outputPaths: OutputPaths,
  ) {}

  /** Notes a file that passes through. An earlier plugin may have made or renamed it. */
  add({ origin, path, base }: Pick<Source, 'origin' | 'path' | 'base'>): void {
    const { url } = placeOf(base, path, this.prefix)
    for (const name of [origin, path]) this.passing.set(resolve(name).normalize(), url)
  }

  /** The page depends on the answer. */
  at({ document, output, reads }: Job, path: string): Target {
    const target = this.find(output.listing!.list, document.source.base, path)
    reads.targets?.set(path, printOf(target))
    return target
  }

  /** A text that is the same for as long as the answer is. */
  stateOf(list: List, base: string, path: string): string {
    return printOf(this.find(list, base, path))
  }

  private find(list: List, base: string, path: string): Target {
    const key = path.normalize()
    const url = list.urlsBySource().get(key) ?? this.passing.get(key)
    if (!isInside(base, path)) return { url, isOutput: false }
    return {
      url: url ?? (this.isOnDisk(path) ? placeOf(base, path, this.prefix).url : undefined),
      isOutput: this.outputPaths.sourceOf(pathIn(base, path)) !== undefined,
    }
  }

  private isOnDisk(path: string): boolean {
    if (!this.onDisk.has(path)) this.onDisk.set(path, isFile(path))
    return this.onDisk.get(path)!
  }
}

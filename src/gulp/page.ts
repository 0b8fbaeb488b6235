import type { Stats } from 'node:fs'
import { extname } from 'node:path'
import type Vinyl from 'vinyl'
import type { Isolation } from '../data/isolation.js'
import type { PageData } from '../data/page-data.js'
import { ModificationTimes, Reads } from '../dependencies/reads.js'
import type { Template } from '../engine/template.js'
import { Fault } from '../errors/fault.js'
import type { DataSource } from '../runtime/program.js'
import { after, pending } from '../runtime/promises.js'
import { encodeText } from '../text/encode.js'
import type { Awaitable } from './page-stream.js'

export function withExtension(path: string, extension: string): string {
  return path.slice(0, path.length - extname(path).length) + extension
}

export interface Page {
  template: Template
  data: PageData
  /** The variables that imported templates see too. */
  ambient?: DataSource
  guard: Isolation
  base: string
  outputPath: string
  translator?: Reads['translator']
  /** The data files that its own data came from. */
  ownFiles?: string[]
  /** The fingerprints of objects that it shares with the other pages of its file. */
  prints?: WeakMap<object, string>
}

/** `try … finally`, for work that may or may not return a promise. */
export function finishing<Result>(work: () => Awaitable<Result>, end: () => void): Awaitable<Result> {
  let result: Awaitable<Result> | undefined
  try {
    result = work()
  } finally {
    if (!pending(result)) end()
  }
  return pending(result) ? Promise.resolve(result).finally(end) : result
}

function renderText({ template, data, ambient, guard, base }: Page, observer: Reads): Awaitable<string> {
  let failWait: ((reason: unknown) => void) | undefined
  const text = template.renderFrom(data, {
    ambient,
    guard,
    base,
    observer,
    onWait: (fail) => (failWait = fail),
  })
  if (typeof text === 'string') return text
  // Node has nothing left to do, so what the page waits for can never come.
  const giveUp = (): void =>
    failWait?.(new Fault('this never finished: a callback was not called, or a promise never settled'))
  process.once('beforeExit', giveUp)
  return text.finally(() => process.removeListener('beforeExit', giveUp))
}

/** A copy, because clones of a file may share their `stat`. Later versions of Node keep `mtime` behind an accessor. */
function redated(stat: Stats | null, mtimeMs: number): Stats {
  const mtime = new Date(Math.round(mtimeMs))
  if (!stat) return { mtimeMs, mtime } as Stats
  return Object.setPrototypeOf({ ...stat, mtimeMs, mtime }, Object.getPrototypeOf(stat)) as Stats
}

/** Renders the pages of one stream into their files. A failure leaves a file as it was. */
export class PageWriter {
  private readonly times = new ModificationTimes()
  private last = { all: [] as string[], distinct: [] as string[] }

  make(file: Vinyl, page: Page): Awaitable<Vinyl> {
    const reads = new Reads()
    return after(this.render(page, reads), (contents) => {
      const { data, template, ownFiles = [] } = page
      const { asked } = data
      const lacking = data.filesLacking(asked, template.env.globals)
      const paths = reads.paths().concat(data.filesOf(asked), lacking, ownFiles)
      return this.write(file, page, contents, this.distinct(paths))
    })
  }

  /** A page has often read just what the one before it did. */
  private distinct(all: string[]): string[] {
    const before = this.last.all
    if (all.length !== before.length || all.some((path, index) => path !== before[index]))
      this.last = { all, distinct: [...new Set(all)] }
    return this.last.distinct
  }

  /** The hooks run around the undoing of what the page did to its data, also if it fails. */
  render(page: Page, reads: Reads, hooks?: { beforeUndo(): void; afterUndo(): void }): Awaitable<Buffer> {
    reads.translator = page.translator
    for (const path of page.translator?.paths ?? []) reads.file(path)
    const end = (): void => {
      hooks?.beforeUndo()
      page.guard.endPage()
      hooks?.afterUndo()
    }
    return after(
      finishing(() => renderText(page, reads), end),
      encodeText,
    )
  }

  write(file: Vinyl, page: Page, contents: Buffer, dependencies: readonly string[]): Vinyl {
    const newest = this.times.newest(dependencies)
    // So that dest, gulp-changed and deploy tools take a page whose layout has changed for changed.
    if (newest > (file.stat?.mtime?.getTime() ?? 0)) file.stat = redated(file.stat, newest)
    file.dependencies = [...dependencies]
    file.contents = contents
    file.path = page.outputPath
    return file
  }
}

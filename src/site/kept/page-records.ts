import type { PageCache, PageRecord } from '../../dependencies/cache.js'
import type { Output, Source } from '../stages.js'

/** The cache's records of the pages that one build makes. */
export class PageRecords {
  private readonly counts = new Map<string, number>()
  private readonly sources = new Set<string>()

  constructor(private readonly cache: PageCache) {}

  /** A source that makes no page must still lose those that it made before. */
  noteSource({ origin }: Source): void {
    this.sources.add(origin)
  }

  /** One file may come several times, as a copy for each language that is renamed afterwards. */
  recordFor({ origin }: Source, { path }: Output): PageRecord {
    const count = this.counts.get(path) ?? 0
    const key = count === 0 ? path : `${path}\0${count}`
    this.counts.set(key, 1).set(path, count + 1)
    return this.cache.recordAt(key, origin)
  }

  close(): void {
    this.cache.prune(this.counts, this.sources)
  }
}

// The preview's one way into the streams. It stays empty unless `gulp-njk/browser-sync` is loaded.
import type Vinyl from 'vinyl'
import type { PageCache } from '../dependencies/cache.js'
import type { Page } from '../site/stages.js'
import type { RenderOptions } from './options.js'
import type { PageStream, PageStreamSettings } from './page-stream.js'

/** Follows one `render()` stream. */
export interface Follower {
  readonly wantsMaps: boolean
  /** Hears of each page, also of one that is then held back. */
  noteMade(page: Page): void
  noteSent(page: Page, file: Vinyl): void
  /** The same settings, with the follower listening in. */
  around(settings: PageStreamSettings): PageStreamSettings
}

export const followers: {
  ofRender?(cache: PageCache, options: RenderOptions): Follower
  /** Makes the stream of a `check()`. */
  ofCheck?(settings: PageStreamSettings): PageStream
} = {}

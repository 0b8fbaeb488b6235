import type Vinyl from 'vinyl'
import type { SiteOptions } from '../site/options.js'

export interface RenderOptions extends SiteOptions<Vinyl> {
  /** Render every good page, then fail once, listing every bad one. */
  keepGoing?: boolean
  /** With `cache`: drop unchanged pages from the stream. */
  changedOnly?: boolean
}

import { keepJournals } from './gulp/journal/following.js'
import { preview } from './preview/plugin.js'

// A gulpfile may call `preview()` after its first build, whose pages and warnings the browser needs too.
keepJournals()

export { preview, preview as default, preview as 'module.exports' }
export type { PreviewOptions, PreviewPlugin } from './preview/plugin.js'

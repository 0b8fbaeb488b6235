import type { WarningsOption } from '../warnings/settings.js'
import type { RuleName } from './rules.js'

export interface CheckOptions {
  /** The folders that hold what is not in the stream, such as assets. Without it, only links to pages are checked. */
  root?: string | readonly string[]
  /** The site's address, such as `https://example.com/shop/`, or its path. What lies outside it is not checked. Default: the `pages.base` of the pages. */
  base?: string
  /** Globs of the addresses that something else serves, such as `/api/**`. One that starts with `!` takes back what it matches. */
  ignore?: string | readonly string[]
  /** As for `render()`: `'error'` fails the build, and an object sets single rules. */
  warnings?: WarningsOption<RuleName>
}

import type { Html } from '../../runtime/values/safe-string.js'
import type { Document, Output } from '../stages.js'

/** A page of the list. */
export interface Listed {
  document: Document
  /** Its first output, if it is paginated. */
  output: Output
}

/** What a template finds in `pages`, besides `current` and `content`. */
export interface Entry {
  url: string | undefined
  output: string
  urls: string[]
  data: Record<string, unknown>
}

/** What an entry asks of the list's contents. */
interface Reader {
  readonly current: Listed | undefined
  read(page: Listed): Html | string
}

const OWNER = Symbol('owner')
type Owned = { [OWNER]: { page: Listed; contents: Reader } }

/** All entries have the same two functions, which keeps them of one shape, and so quick to read and to compare. */
const GETTERS: PropertyDescriptorMap = {
  current: {
    get(this: Owned) {
      return this[OWNER].contents.current === this[OWNER].page
    },
    enumerable: true,
    configurable: true,
  },
  // A page that dumps the list, or waits for all that it holds, does not thereby ask for its own content.
  content: {
    get(this: Owned) {
      return this[OWNER].contents.read(this[OWNER].page)
    },
  },
}

export function entryFor(page: Listed, contents: Reader): Entry {
  const entry = Object.defineProperties({ url: '', output: '', urls: [], data: {} }, GETTERS)
  // On a function, because isolation neither copies nor records what that holds.
  return Object.defineProperty(entry, OWNER, { value: Object.assign(() => {}, { page, contents }) })
}

/** The page, if the value is an entry of `pages`. */
export const listedAs = (value: unknown): Listed | undefined =>
  typeof value === 'object' && value !== null && Object.hasOwn(value, OWNER)
    ? (value as Owned)[OWNER].page
    : undefined

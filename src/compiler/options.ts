export interface CompileOptions {
  async: boolean
  throwOnUndefined: boolean
  strict: boolean
  callbackFilters: string[]
  /**
   * The template is a page, which runs about once, so compiling is most of its cost. Its literals stay
   * out of the source, and it gets no checks in line, which keeps the source short.
   */
  isPage?: boolean
  /** Unusual values are reported to the render's observer. */
  isWatched?: boolean
  /** The output has a whole map. That of a watched template has only the prints that warnings have noted. */
  isMapped?: boolean
  /** The output can say who wrote each part, which Markdown needs. See `runtime/values/marks.ts`. */
  isMarked?: boolean
  /** The code is for the browser, whose core runtime checks a template's name with less detail. */
  isPrecompiled?: boolean
  /** Fixes escaping in the code. Otherwise the environment decides while it runs. */
  autoescape?: boolean
  /** `loop.index` on the first turn. */
  firstIndex: number
}

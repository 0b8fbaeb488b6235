/** A name that was not found, and the names that were there. */
export interface Misspelling {
  word: string
  known: Iterable<string>
  /** The word is a variable, so the names in scope where it stands count as known too. */
  isVariable?: boolean
  /** What to say if no known name is near. */
  advice?: string
}

/** A failure that the engine raises itself. The template that was running adds the place. */
export class Fault extends Error {
  /** A browser may hold two copies of this class, so this and not `instanceof` tells one. */
  readonly isFault = true

  constructor(
    message: string,
    /** False in the browser, which makes no suggestions. */
    readonly misspelling?: Misspelling | false,
  ) {
    super(message)
  }
}

/** The message of anything that can be thrown. */
export function messageOf(thrown: unknown): string {
  const message = (thrown as { message?: unknown } | null | undefined)?.message
  if (typeof message === 'string') return message
  try {
    return typeof thrown === 'object' ? JSON.stringify(thrown) : String(thrown)
  } catch {
    return 'an object was thrown'
  }
}

export function isStackOverflow(thrown: unknown): boolean {
  return thrown instanceof Error && /call stack size|too much recursion|Stack overflow$/.test(thrown.message)
}

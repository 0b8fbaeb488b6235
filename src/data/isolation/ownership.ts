// What isolation knows about an object is kept on the object, where nobody else can see it.
// A WeakMap would do the same, but takes minutes once a data file has a million records.

/** A constructor that returns its argument makes a subclass put its private fields on that. */
class OnObject {
  constructor(object: object) {
    return object
  }
}

export interface Mark {
  /** Stands for the builds whose pages share the object as a working copy. */
  readonly owner: object
  /** Reading the object, or any part of it, runs no code of the user's. */
  readonly isFreeOfCode?: boolean
}

class Marked extends OnObject {
  #mark: Mark | undefined

  static get(object: object): Mark | undefined {
    return #mark in object ? object.#mark : undefined
  }

  static set(object: object, mark: Mark): void {
    const marked = #mark in object ? object : new Marked(object)
    marked.#mark = mark
  }
}

export const { get: markOf, set: setMark } = Marked

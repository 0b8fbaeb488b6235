/** Keyword arguments, which a function receives as its last argument. */
export interface Keywords {
  __keywords: true
  [name: string]: unknown
}

export function isKeywords(value: unknown): value is Keywords {
  return (
    typeof value === 'object' && value !== null && '__keywords' in value && Object.hasOwn(value, '__keywords')
  )
}

/** Removes the keyword arguments from the end of `args`, and returns them. */
export function takeKeywords(args: unknown[]): Keywords | undefined {
  return args.length > 0 && isKeywords(args[args.length - 1]) ? (args.pop() as Keywords) : undefined
}

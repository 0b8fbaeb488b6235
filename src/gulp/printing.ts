const printed = new WeakSet<Error>()
/** The errors of this turn of the event loop, each with a text that shows it. */
const watched = new Map<Error, string>()

/**
 * Notices whether a handler prints an error that is about to be emitted, so that gulp need not print it again.
 * Nothing else tells a handler that logs from a wrapper that passes the error on, or swallows it.
 */
export function watchPrinting(error: Error & { errors?: Error[] }): void {
  if (watched.size === 0) watchOutputs()
  watched.set(error, (error.errors?.[0] ?? error).message.split('\n')[0].replace(/^.*?: /, ''))
}

function watchOutputs(): void {
  setImmediate(() => watched.clear())
  for (const output of [process.stdout, process.stderr]) {
    const { write } = output
    output.write = (...args: unknown[]): boolean => {
      for (const [error, reason] of watched) if (String(args[0]).includes(reason)) printed.add(error)
      return Reflect.apply(write, output, args) as boolean
    }
    const watching = output.write
    setImmediate(() => output.write === watching && (output.write = write))
  }
}

export const wasPrinted = (error: Error): boolean => printed.has(error)

export function printOnce(error: Error): void {
  if (!printed.has(error)) console.error(String(error))
  printed.add(error)
}

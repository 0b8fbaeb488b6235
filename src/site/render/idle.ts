const waiting = new Set<() => void>()

/** One at a time, since what the first sets going may end the others' waits. */
function wakeFirst(): void {
  const [first] = waiting
  setImmediate(() => {})
  stopWaiting(first)
  first()
}

function stopWaiting(callback: () => void): void {
  if (waiting.delete(callback) && waiting.size === 0) process.off('beforeExit', wakeFirst)
}

/** Calls back when Node has nothing left to do, so that nothing awaited can still come. The result cancels that. */
export function whenIdle(callback: () => void): () => void {
  if (waiting.size === 0) process.on('beforeExit', wakeFirst)
  waiting.add(callback)
  return () => stopWaiting(callback)
}

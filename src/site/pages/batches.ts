import type { Document, Failure, Planned, Output, Page } from '../stages.js'

const BATCH_SIZE = 1000

/** Rendering many pages and then writing them is faster than taking turns. A failure ends a batch at once. */
export async function* inBatches(
  placed: Planned[],
  make: (document: Document, output: Output) => Promise<Page | Failure>,
): AsyncGenerator<(Page | Failure)[]> {
  const batch: (Page | Failure)[] = []
  for (const { document, outputs } of placed) {
    for (const output of outputs) {
      const page = await make(document, output)
      if (batch.push(page) === BATCH_SIZE || 'thrown' in page) yield batch.splice(0)
    }
  }
  yield batch
}

// Finds the texts of a catalog that are worth comparing with a message, in a time that does not grow with the catalog.

const RUN = 4
/** How many texts a search gives. */
const SHORTLIST = 200
/** How many entries of the index it reads. The rare runs come first, since they say the most. */
const MOST_READ = 20_000

function runsOf(text: string): Set<string> {
  const [runs, signs] = [new Set<string>(), [...text]]
  for (let at = 0; at + RUN <= signs.length; at++)
    runs.add(signs[at] + signs[at + 1] + signs[at + 2] + signs[at + 3])
  return runs
}

/** The texts that have each run of four characters. */
export class RunIndex {
  private readonly holders = new Map<string, number[]>()
  /** How many runs each text shares with the one that is searched for. Between searches all are zero. */
  private readonly counts: Int32Array

  constructor(private readonly texts: string[]) {
    this.counts = new Int32Array(texts.length)
    texts.forEach((text, index) => {
      for (const run of runsOf(text)) if (!this.holders.get(run)?.push(index)) this.holders.set(run, [index])
    })
  }

  /** The indexes of the texts that share the most runs with one, the likeliest first. A text too short for a run gets all. */
  likest(text: string): number[] {
    const runs = [...runsOf(text)]
    if (runs.length === 0) return [...this.texts.keys()]
    const { counts } = this
    const byCount: number[][] = []
    for (const index of this.sharing(runs)) {
      ;(byCount[runs.length - counts[index]] ??= []).push(index)
      counts[index] = 0
    }
    const likest: number[] = []
    byCount.forEach((indexes) => likest.push(...indexes.slice(0, SHORTLIST - likest.length)))
    return likest
  }

  /** Fills `counts`, and gives the indexes that it has counted for. */
  private sharing(runs: string[]): number[] {
    const { counts } = this
    const found: number[] = []
    let left = MOST_READ
    for (const indexes of runs
      .map((run) => this.holders.get(run) ?? [])
      .sort((a, b) => a.length - b.length)) {
      for (let at = 0; at < indexes.length; at++) if (counts[indexes[at]]++ === 0) found.push(indexes[at])
      if ((left -= indexes.length) < 0) break
    }
    return found
  }
}

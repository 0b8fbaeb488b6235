import { COPY } from './plugins.js'
import { emptyStore } from './projects.js'

function checkOutputs(samples, pages) {
  for (const [contender, { output }] of Object.entries(samples)) {
    if (output.count !== pages) throw new Error(`${contender} made ${output.count} pages of ${pages}`)
    if (contender !== COPY && output.hash !== samples['gulp-njk'].output.hash) {
      throw new Error(`gulp-njk and ${contender} made different pages`)
    }
  }
}

/** One paired run: every contender, back to back, as `round[measure][contender]`. Each starts with an empty store. */
export async function runRound(measures, index, scratch) {
  const round = {}
  for (const [name, { contenders, pages, sample }] of Object.entries(measures)) {
    // Each round starts with another contender, so that none always has the same place.
    const order = contenders.map((_, place) => contenders[(place + index) % contenders.length])
    round[name] = {}
    for (const contender of order) {
      emptyStore()
      round[name][contender] = await sample(contender, scratch)
    }
    checkOutputs(round[name], pages)
  }
  return round
}

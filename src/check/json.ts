import { jsonc, problemOf } from '../data/formats/json.js'
import { mistakeAt, type Mistake } from './mistake.js'

function firstProblemIn(json: string): { offset: number; problem: string } {
  let first = { offset: 0, problem: 'it is nested too deeply' }
  const onError = (code: number, offset: number, length: number): never => {
    const before = json.slice(0, offset).trimEnd()
    first =
      before.endsWith(',') && /[\]}]/.test(json[offset] ?? '')
        ? { offset: before.length - 1, problem: `no comma may stand before "${json[offset]}"` }
        : { offset, problem: problemOf(code, json.slice(offset, offset + length)) }
    throw new SyntaxError(first.problem)
  }
  try {
    jsonc().visit(json, { onError }, { disallowComments: true })
  } catch {
    // What follows the first problem says nothing more.
  }
  return first
}

/** The first mistake of some JSON, which stands at `start` in its file. */
export function jsonMistakesIn(json: string, start = 0): Mistake[] {
  try {
    JSON.parse(json)
    return []
  } catch {
    const { offset, problem } = firstProblemIn(json)
    const at = start + Math.max(Math.min(offset, json.trimEnd().length - 1), 0)
    return [mistakeAt('malformed-json', `this is not valid JSON: ${problem}`, at)]
  }
}

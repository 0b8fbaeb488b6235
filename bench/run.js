// npm run bench -- [row ...] [--runs N]
import { mkdtempSync, rmSync } from 'node:fs'
import { availableParallelism, cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { HUGO_VERSION } from './hugo.js'
import { runRound } from './rounds.js'
import { ROWS } from './rows.js'
import { cellsOf, formatTable } from './table.js'

function refuse(reason) {
  console.error(`${reason}\nusage: npm run bench -- [${Object.keys(ROWS).join('|')} ...] [--runs N]`)
  process.exit(2)
}

function readArguments() {
  const options = { runs: { type: 'string', default: '5' } }
  try {
    const { values, positionals } = parseArgs({ options, allowPositionals: true })
    const unknown = positionals.find((name) => !Object.hasOwn(ROWS, name))
    if (unknown !== undefined) refuse(`There is no row "${unknown}".`)
    if (!/^[1-9]\d*$/.test(values.runs)) refuse('--runs takes a whole number above 0.')
    return { names: positionals.length > 0 ? positionals : Object.keys(ROWS), runs: Number(values.runs) }
  } catch (error) {
    refuse(error.message)
  }
}

const { names, runs } = readArguments()
const scratch = mkdtempSync(join(tmpdir(), 'gulp-njk-bench-'))
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }))

const table = []
for (const name of names) {
  const { measures, lines } = ROWS[name]
  const rounds = []
  for (let index = 0; index < runs; index++) {
    console.error(`${name}: run ${index + 1} of ${runs}`)
    rounds.push(await runRound(measures, index, scratch))
  }
  table.push(...lines.flatMap((line) => cellsOf(name, line, rounds)))
}

console.log(`\n${formatTable(table)}\n`)
console.log(
  `Medians of ${runs} paired ${runs === 1 ? 'run' : 'runs'}. The rendered pages were the same bytes.`,
)
console.log(
  'A process starts with an empty store, unless its line says "later run". Only a whole process includes writing the store.',
)
console.log(
  `Node ${process.version}, ${process.platform}, ${availableParallelism()} cores, ${cpus()[0]?.model}`,
)
if (names.includes('watch')) console.log(HUGO_VERSION ? `Hugo ${HUGO_VERSION}` : 'Hugo is not installed.')

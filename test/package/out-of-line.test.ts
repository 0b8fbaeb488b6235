import { expect } from 'chai'
import { execFileSync } from 'node:child_process'
import { padded } from '../../scripts/out-of-line.js'

const TWIN = Symbol.for('gulp-njk.outOfLine')
const add = (mark) => `function add(a, b) {\n  ${mark}\n  return this.base + a + b\n}\n`
const built = (source, path) => new Function(`${padded(source, path)}return add`)()

const MOST_BYTES_INLINED = 460

function bytecodeLength(script) {
  const flags = ['--print-bytecode', '--print-bytecode-filter=measured', '--eval', script]
  return Number(/Bytecode length: (\d+)/.exec(execFileSync(process.execPath, flags, { encoding: 'utf8' }))[1])
}

describe('a function that is kept out of line', () => {
  for (const path of ['/src/runtime/a.ts', '/src/engine/a.ts']) {
    it(`is padded in place in ${path}, and gives the same result`, () => {
      expect(built(add('// @outOfLine'), path).call({ base: 1 }, 2, 3)).to.equal(6)
    })

    it(`is too large to inline in ${path}, however short it was`, () => {
      const source = padded('function measured() {\n  // @outOfLine\n}\n', path)
      // In a function, as in a module, the padding's variable takes the fewest bytes.
      expect(bytecodeLength(`(() => {${source}measured()})()`)).to.be.above(MOST_BYTES_INLINED)
    })
  }

  it('stays as it is beside its padded twin', () => {
    const source = add('// @outOfLine in builds')
    const fn = built(source, '/src/runtime/a.ts')
    expect(String(fn)).to.equal(source.trim())
    expect(String(fn[TWIN])).to.equal(String(built(add('// @outOfLine'), '/src/runtime/a.ts')))
    expect(fn[TWIN].call({ base: 1 }, 2, 3)).to.equal(6)
  })

  it('can have a twin only at the top level', () => {
    const source = 'class A {\n  add() {\n    // @outOfLine in builds\n  }\n}\n'
    expect(() => padded(source, 'a.ts')).to.throw(/^a\.ts: .* top-level function/)
  })
})

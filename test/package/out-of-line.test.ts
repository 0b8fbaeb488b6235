import { expect } from 'chai'
import { padded } from '../../scripts/out-of-line.js'

const TWIN = Symbol.for('gulp-njk.outOfLine')
const add = (mark) => `function add(a, b) {\n  ${mark}\n  return this.base + a + b\n}\n`
const built = (source, path) => new Function(`${padded(source, path)}return add`)()

describe('a function that is kept out of line', () => {
  for (const path of ['/src/runtime/a.ts', '/src/engine/a.ts']) {
    it(`is padded in place in ${path}, and gives the same result`, () => {
      const fn = built(add('// @outOfLine'), path)
      expect(String(fn)).to.have.length.above(460)
      expect(fn.call({ base: 1 }, 2, 3)).to.equal(6)
    })
  }

  it('stays as it is beside its padded twin', () => {
    const source = add('// @outOfLine in builds')
    const fn = built(source, '/src/runtime/a.ts')
    expect(String(fn)).to.equal(source.trim())
    expect(String(fn[TWIN])).to.have.length.above(460)
    expect(fn[TWIN].call({ base: 1 }, 2, 3)).to.equal(6)
  })

  it('can have a twin only at the top level', () => {
    const source = 'class A {\n  add() {\n    // @outOfLine in builds\n  }\n}\n'
    expect(() => padded(source, 'a.ts')).to.throw(/^a\.ts: .* top-level function/)
  })
})

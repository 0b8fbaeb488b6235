import { expect } from 'chai'
import { createGlobals, filters, tests } from '../../src/builtins/index.js'
import { Fault } from '../../src/errors/fault.js'
import type { Callable, Caller } from '../../src/runtime/calls/caller.js'
import { DEFAULT_LIMITS } from '../../src/runtime/limits.js'
import { keywords, run } from './calls.js'

const { range } = createGlobals()

function callerWith(own: Record<string, Callable>, limits = {}): Caller {
  return {
    limits: { ...DEFAULT_LIMITS, ...limits },
    filter: (name) => own[name] ?? filters[name],
    test: (name) => own[name] ?? tests[name],
  }
}

describe('limits of the built-ins', () => {
  const long = 'a\n'.repeat(50_000)
  const tooLarge: [limit: string, filter: string, ...args: unknown[]][] = [
    ['outputSize', 'center', 'a', Infinity],
    ['outputSize', 'center', 'a', 6e7],
    ['outputSize', 'indent', 'a\nb', 1e12],
    ['outputSize', 'indent', long, 1e5],
    ['outputSize', 'replace', long, 'a', long],
    ['outputSize', 'replace', long, '', long],
    ['outputSize', 'replace', long, /a/g, long],
    ['outputSize', 'replace', long, /a/g, "$'"],
    ['outputSize', 'replace', long, /.+/s, '$&'.repeat(9000)],
    ['outputSize', 'join', long, long],
    ['outputSize', 'join', Array(9000).fill(long)],
    ['outputSize', 'format', '%9999999999s', 'a'],
    ['outputSize', 'format', '%.*d', 1e10, 1],
    ['outputSize', 'format', '%(a)s'.repeat(9000), { a: long }],
    ['outputSize', 'wordwrap', long, 1, true, long],
    ['outputSize', 'dump', Array(9000).fill(long)],
    ['outputSize', 'map', Array(9000).fill('a'), 'center', 1e6],
    ['range', 'batch', [1], Infinity, 'x'],
    ['range', 'slice', [1], 1e12],
    ['range', 'reverse', { length: 1e9 }],
    ['range', 'list', 'a'.repeat(2e6)],
  ]
  for (const [index, [limit, name, ...args]] of tooLarge.entries()) {
    it(`stops ${name} (${index + 1})`, () =>
      expect(() => run(name, ...args)).to.throw(Fault, `limits.${limit}`))
  }

  it('stops JSON that doubles at each level', () => {
    let tree: unknown[] = []
    for (let level = 0; level < 50; level++) tree = [tree, tree]
    expect(() => run('tojson', tree, 10)).to.throw(Fault, 'limits.outputSize')
  })

  it('ends every range', () => {
    expect(() => range(Infinity)).to.throw(Fault, 'limits.range')
    expect(() => range(0, 1, 1e-300)).to.throw(Fault, 'limits.range')
    expect(() => range(2 ** 53, 2 ** 53 + 4)).to.throw(Fault, 'limits.range')
    expect(() => range('1', '3')).to.throw(Fault, 'range needs numbers')
    expect(range(0, 2, 0)).to.deep.equal([0, 1])
    expect(range(NaN)).to.deep.equal([])
  })

  it("follows the caller's limits, and allows what just fits", () => {
    const caller = callerWith({}, { range: 3, outputSize: 6 })
    expect(range.call(caller, 3)).to.have.length(3)
    expect(() => range.call(caller, 4)).to.throw(Fault, 'limit of 3')
    expect(filters.replace.call(caller, 'aaa', 'a', 'bb')).to.equal('bbbbbb')
    expect(filters.replace.call(caller, 'aaa', /a/g, 'bb')).to.equal('bbbbbb')
    expect(() => filters.replace.call(caller, 'aaac', 'a', 'bb')).to.throw(Fault, 'limit of 6')
    expect(filters.dump.call(caller, ['ab'])).to.equal('["ab"]')
    expect(filters.dump.call(callerWith({}, { outputSize: 7 }), [1, 2, 3])).to.equal('[1,2,3]')
    expect(filters.list.call(caller, 'abcd')).to.have.length(4)
  })

  it('replaces in long text as in short text', () => {
    expect(run('replace', long, 'a', '$&')).to.equal('$&\n'.repeat(50_000))
    expect(run('replace', long, 'a', 'b', 2)).to.equal('b\nb\n' + long.slice(4))
  })

  it('gets through long text that makes simple patterns backtrack', () => {
    for (const piece of [' ', '<a', '<!--', 'a.', 'a@', '-']) {
      const text = `x${piece.repeat(300_000)}x`
      expect(run('trim', text)).to.equal(text)
      expect(run('urlize', text)).to.equal(text)
      expect(run('striptags', text, true)).to.equal(piece === ' ' ? 'x x' : text)
      expect(run('wordwrap', text, 5)).to.match(/^x/)
    }
  })
})

describe('restricted keys in filters', () => {
  for (const key of ['constructor', '__proto__', '__lookupGetter__']) {
    it(`hides an inherited ${key}`, () => {
      expect(run('attr', {}, key)).to.equal(undefined)
      expect(run('attr', {}, [key])).to.equal(undefined)
      expect(run('map', [{}], keywords({ attribute: `toString.${key}` }))).to.deep.equal([undefined])
      expect(run('join', [{}], '', key)).to.equal('')
      expect(run('sum', [{}], key)).to.deep.equal(NaN)
      expect(run('selectattr', [{}], key)).to.deep.equal([])
      expect(run('groupby', [{}], key)).to.have.all.keys('undefined')
      expect(run('format', `%(${key})s`, {})).to.equal('')
      expect(() => run('map', [1], key)).to.throw(Fault, 'filter not found')
      expect(() => run('select', [1], key)).to.throw(Fault, 'test not found')
    })

    it(`takes ${key} as data`, () => {
      expect(run('attr', { [key]: 1 }, key)).to.equal(1)
      const groups = run('groupby', [{ k: key }, { k: key }], 'k') as object
      expect(Object.entries(groups)).to.deep.equal([[key, [{ k: key }, { k: key }]]])
      expect(Object.getPrototypeOf(groups)).to.equal(Object.prototype)
    })
  }
})

describe('filters that call by name', () => {
  it("uses the caller's filters and tests, with the caller as this", () => {
    const caller = callerWith({
      upper(value, suffix) {
        return this === caller && `${value}${suffix}`
      },
      between: (value, low, high) => Number(low) < Number(value) && Number(value) < Number(high),
    })
    expect(filters.map.call(caller, ['a'], 'upper', '!')).to.deep.equal(['a!'])
    expect(filters.select.call(caller, [1, 2, 3], 'between', 1, 3)).to.deep.equal([2])
  })

  it('falls back on the built-ins for any other this', () => {
    for (const self of [undefined, null, filters, { limits: 1 }, []]) {
      expect(filters.select.call(self, [1, 2], 'odd')).to.deep.equal([1])
      expect(filters.center.call(self, 'a', 5)).to.equal('  a  ')
    }
  })

  it('gives a promise of the list when a result is a promise', async () => {
    const caller = callerWith({ big: (value) => (value === 1 ? false : Promise.resolve(true)) })
    expect(await filters.map.call(caller, [1, 2], 'big')).to.deep.equal([false, true])
    expect(await filters.reject.call(caller, [1, 2], 'big')).to.deep.equal([1])
    expect(await filters.selectattr.call(caller, [{ n: 1 }, { n: 2 }], 'n', 'big')).to.deep.equal([{ n: 2 }])
    expect(filters.map.call(caller, [1], 'big')).to.deep.equal([false])
  })

  it('leaves no rejection unhandled when a later item throws', async () => {
    const caller = callerWith({
      fail(value) {
        if (value === 1) return Promise.reject(new Error('first'))
        throw new Error('second')
      },
    })
    expect(() => filters.map.call(caller, [1, 2], 'fail')).to.throw('second')
    await new Promise((resolve) => setImmediate(resolve))
  })
})

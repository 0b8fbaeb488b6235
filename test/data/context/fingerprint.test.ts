import { expect } from 'chai'
import { fingerprint } from '../../../src/data/context/fingerprint.js'

function values() {
  const ring = { next: null }
  ring.next = ring
  // prettier-ignore
  return [
    undefined, null, NaN, 0, -0, 1, 1n, '1', '', true, 'true', [], {}, [undefined], [null], [[]], ['a', 'b'], ['a,b'], { a: 1 },
    { a: '1' }, { a: 1, b: 2 }, { b: 2, a: 1 }, new Date(0), new Date(1), ring, Object.assign([], { total: 1 }),
    `${'x'.repeat(70)}\ud800`, `${'x'.repeat(70)}\ud801`,
  ]
}

describe('fingerprint', () => {
  it('tells different values apart, and equal ones not', () => {
    const prints = values().map((value) => fingerprint(value))
    expect(prints).not.to.include(undefined)
    expect(new Set(prints).size).to.equal(prints.length)
    expect(values().map((value) => fingerprint(value))).to.eql(prints)
  })

  it('gives up on all that is not plain data', () => {
    const getter = Object.defineProperty({}, 'n', { get: () => 1 })
    const others = [
      () => 1,
      getter,
      new Proxy({}, {}),
      new (class {})(),
      Object.create({ x: 1 }),
      /a/,
      new Map(),
    ]
    for (const value of [...others, Promise.resolve(), new Intl.NumberFormat(), new WeakMap()])
      expect(fingerprint({ value })).to.equal(undefined)
  })
})

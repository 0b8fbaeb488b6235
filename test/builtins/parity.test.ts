import { expect } from 'chai'
import fc from 'fast-check'
import nunjucks from 'nunjucks'
import { createGlobals, filters, tests } from '../../src/builtins/index.js'
import type { Callable } from '../../src/runtime/calls/caller.js'
import { isSafe } from '../../src/runtime/values/safe-string.js'
import * as awkward from './awkward-values.js'
import { comparable } from './calls.js'

type Any = fc.Arbitrary<unknown>
type Calls = fc.Arbitrary<unknown[]>

const seed = Number(process.env.FUZZ_SEED ?? 324)
const numRuns = Number(process.env.FUZZ_RUNS ?? 400)
const env = new nunjucks.Environment()
const { anything, attribute, count, flag, list, mostly, number, path, record, records, scalar, text } =
  awkward

/** The same value, with the safe strings of Nunjucks. */
function theirs(value: unknown): unknown {
  if (isSafe(value)) return new nunjucks.runtime.SafeString(value.val)
  if (Array.isArray(value)) return value.map(theirs)
  if (value instanceof Set) return new Set([...value].map(theirs))
  if (value instanceof Map) return new Map(theirs([...value]) as [])
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return value
  return Object.fromEntries(theirs(Object.entries(value)) as [])
}

/** Calls on a value that mostly suits the filter, with none, some or all of the arguments. */
function calls(value: Any, ...args: Any[]): Calls {
  const given = mostly(fc.constant(args.length), fc.nat(args.length)) as fc.Arbitrary<number>
  return fc
    .tuple(given, fc.oneof(value, value, anything), ...args)
    .map(([length, ...all]) => all.slice(0, length + 1))
}

function withKeywords(positional: Calls, fields: Record<string, Any>): Calls {
  const named = fc.tuple(positional, awkward.someKeywords({ ...fields, unknown: scalar }))
  return fc.oneof(
    positional,
    named.map(([args, keywords]) => [...args, keywords]),
  )
}

function each(names: string, arbitrary: Calls): Record<string, Calls> {
  return Object.fromEntries(names.split(' ').map((name) => [name, arbitrary]))
}

const size = mostly(count, scalar)
const base = fc.constantFrom(2, 8, 16, 0, null, undefined, '16')
const FILTER_CALLS: Record<string, Calls> = {
  ...each('capitalize lower upper title trim nl2br string wordcount', calls(text)),
  ...each('e escape forceescape safe length', calls(anything)),
  ...each('first last list random reverse', calls(fc.oneof(list, text))),
  ...each('d default', calls(scalar, anything, flag)),
  ...each('batch slice', calls(list, size, scalar)),
  ...each('select reject', calls(list, fc.constantFrom(undefined, ...Object.keys(env.tests)), scalar)),
  ...each('selectattr rejectattr', calls(records, attribute)),
  abs: calls(number),
  center: calls(text, size),
  // Nunjucks lists the methods of its own SafeString class.
  dictsort: calls(record, flag, fc.constantFrom('key', 'value', undefined)).filter(
    ([value]) => !isSafe(value),
  ),
  dump: calls(anything, size),
  float: calls(fc.oneof(number, text), scalar),
  groupby: calls(
    fc.oneof(records, list),
    mostly(
      path,
      fc.constant((_: unknown, index: number) => index % 2),
    ),
  ),
  indent: calls(text, size, flag),
  int: withKeywords(calls(fc.oneof(number, text), scalar, base), { default: scalar, base }),
  join: calls(list, scalar, attribute),
  replace: calls(fc.oneof(text, text, number), awkward.needle, scalar, size),
  round: calls(number, size, fc.constantFrom('ceil', 'floor', 'common', null)),
  sort: withKeywords(calls(list, flag, flag, path), { reverse: flag, case_sensitive: flag, attribute: path }),
  striptags: calls(awkward.markup, flag),
  sum: calls(list, attribute, scalar),
  truncate: calls(text, size, flag, scalar),
  urlencode: calls(fc.oneof(text, record, list)),
  urlize: calls(awkward.addresses, fc.oneof(scalar, count), flag),
}

function expectParity(ours: Callable, original: Callable, arbitrary: Calls): void {
  let compared = 0
  const property = fc.property(arbitrary, (args) => {
    let expected: unknown
    try {
      expected = original.apply({ env }, theirs(args) as unknown[])
    } catch {
      return
    }
    compared++
    const before = comparable(args)
    expect(comparable(ours(...args))).to.deep.equal(comparable(expected))
    expect(comparable(args), 'the arguments afterwards').to.deep.equal(before)
  })
  fc.assert(property, { seed, numRuns })
  expect(compared / numRuns, 'the share of calls that Nunjucks answers').to.be.above(0.5)
}

describe('built-ins, compared with Nunjucks', function () {
  this.timeout(0)

  it('leaves out no filter, test or global', () => {
    expect(FILTER_CALLS).to.have.all.keys(Object.keys(env.filters))
    expect(tests).to.include.all.keys(Object.keys(env.tests))
    expect(createGlobals()).to.have.all.keys(Object.keys(env.globals))
  })

  describe('filter', () => {
    const { random } = Math
    before(() => (Math.random = () => 0.6))
    after(() => (Math.random = random))

    for (const [name, arbitrary] of Object.entries(FILTER_CALLS)) {
      it(name, () => expectParity(filters[name], env.filters[name], arbitrary))
    }
  })

  describe('test', () => {
    for (const name of Object.keys(env.tests)) {
      it(name, () => expectParity(tests[name], env.tests[name], calls(fc.oneof(text, text, scalar), scalar)))
    }
  })

  describe('global', () => {
    const globals = createGlobals()

    it('range', () => {
      // With text as the start or the step, Nunjucks may never return.
      const bound = fc.oneof(
        fc.integer({ min: -9, max: 9 }),
        fc.constantFrom(0.1, 2.5, NaN, null, undefined, true),
      )
      const textStop = fc.tuple(bound, fc.constantFrom('3', '', 'x'))
      expectParity(globals.range, env.globals.range, fc.oneof(fc.array(bound, { maxLength: 3 }), textStop))
      expect(globals.range('1', 30)).to.deep.equal(env.globals.range('1', 30))
    })

    it('cycler', () => {
      const turns =
        (make: Callable) =>
        (...args: unknown[]) => {
          const cycler = make(...args) as { current: unknown; next(): unknown; reset(): unknown }
          const steps = ['next', 'next', 'next', 'reset', 'next', 'next'] as const
          return steps.map((step) => [cycler.current, cycler[step]()])
        }
      expectParity(turns(globals.cycler), turns(env.globals.cycler), fc.array(scalar, { maxLength: 4 }))
    })

    it('joiner', () => {
      const turns =
        (make: Callable) =>
        (...args: unknown[]) => {
          const joiner = make(...args) as () => unknown
          return [joiner(), joiner(), joiner()]
        }
      expectParity(turns(globals.joiner), turns(env.globals.joiner), fc.array(scalar, { maxLength: 1 }))
    })
  })
})

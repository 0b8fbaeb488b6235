import { expect } from 'chai'
import nunjucks from 'nunjucks'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import engine from '../../src/engine.js'
import { thrownBy } from '../support/engines.js'
import { root } from '../support/examples.js'

function namesOf(api): string[] {
  return Object.entries(api).flatMap(([name, value]) =>
    typeof value === 'object' ? Object.keys(value).map((member) => `${name}.${member}`) : name,
  )
}

const VALUES = [
  undefined,
  null,
  0,
  1,
  '',
  'a<',
  true,
  [],
  [1],
  {},
  { a: 1 },
  new Date(0),
  /a/,
  new Set([1]),
  Math.max,
]
const PEOPLE = [{ a: { b: 1 } }, { a: { b: 2 } }, { a: { b: 1 } }, { a: {} }]
const LIKE_A_LIST = { 0: 'a', 1: 'b', length: 2 }

/** Each is given the helper, and the package that it came from. */
const CALLS = {
  'lib.escape': (escape) => ['', 'a', `<a b="c">&'\\\``].map((text) => escape(text)),
  'lib.isArray': (is) => VALUES.map((value) => is(value)),
  'lib.isFunction': (is) => VALUES.map((value) => is(value)),
  'lib.isObject': (is, { runtime }) => [...VALUES, runtime.markSafe('a')].map((value) => is(value)),
  'lib.isString': (is, { runtime }) => [...VALUES, runtime.markSafe('a')].map((value) => is(value)),
  'lib.hasOwnProp': (has) => [has({ a: undefined }, 'a'), has({}, 'toString')],
  'lib.keys': (keys) => VALUES.map((value) => keys(value)),
  'lib.extend': (extend) => [extend({ a: 1, b: 1 }, { b: 2 }), extend(null, { a: 1 }), extend({}, undefined)],
  'lib.inOperator': (isIn) => [
    isIn(1, [1]),
    isIn('1', [1]),
    isIn('b', 'abc'),
    isIn('a', { a: 0 }),
    isIn('b', {}),
  ],
  'lib.getAttrGetter': (getter) =>
    ['a.b', 'a.c', 'toString', '', 1].map((path) => [PEOPLE[0], 'xy'].map(getter(path))),
  'lib.groupBy': (groupBy) => [
    groupBy(PEOPLE, 'a.b'),
    groupBy(['a', 'b', 'c'], (_, index) => index % 2),
    thrownBy(() => groupBy(PEOPLE, 'a.b', true)).name,
  ],
  'lib.toArray': (toArray) => [LIKE_A_LIST, 'ab', [1], {}].map((value) => toArray(value)),
  'lib.indexOf': (indexOf) => [
    indexOf([1, 2, 1], 1),
    indexOf([1, 2, 1], 1, 1),
    indexOf([], 1),
    indexOf(null, 1),
  ],
  'lib.without': (without) => [without([1, 2, 3, '1'], 1, 3), without(null, 1)],
  'lib.each': (each) => {
    const seen = []
    for (const list of [[1, 2], LIKE_A_LIST, null, { a: 1 }]) each(list, seen.push, seen)
    return seen
  },
  'lib.map': (map) => [[1, 2], LIKE_A_LIST, null].map((list) => map(list, (item, index) => item + index)),
  'lib.repeat': (repeat) => [3, 0, -1, 1.5, undefined].map((count) => repeat('ab', count)),
  'runtime.copySafeness': (copy, { runtime }) =>
    [copy('a', 'b'), copy('a', 1), copy(runtime.markSafe('a'), 'b')].map((text) => [
      text instanceof runtime.SafeString,
      `${text}`,
    ]),
  'runtime.suppressValue': (suppress, { runtime }) => [
    VALUES.flatMap((value) => [suppress(value, true), suppress(value, false)]),
    `${suppress(runtime.markSafe('<'), true)}`,
  ],
  'runtime.ensureDefined': (ensure) => {
    const { lineno, colno } = thrownBy(() => ensure(null, 1, 2))
    return [ensure(0), ensure(''), lineno, colno]
  },
  'runtime.memberLookup': (lookUp) => [lookUp(null, 'a'), lookUp({ a: 1 }, 'a'), lookUp('ab', 'slice')(1)],
  'runtime.makeMacro': (makeMacro, { runtime: { makeKeywordArgs: named } }) => {
    const macro = makeMacro(['a', 'b'], ['c'], function (...args) {
      return [this, args]
    })
    const calls = [
      [],
      [1],
      [1, 2],
      [1, 2, 3, 4],
      [1, named({ b: 2, c: 3 })],
      [1, 2, 3, named({ c: 4 })],
      [1, 2, named({ a: 5 })],
    ]
    return calls.map((args) => macro.apply('self', args))
  },
  'runtime.makeKeywordArgs': (make) => make({ a: 1 }),
  'runtime.numArgs': (count) => [[], [1, {}], [1, { __keywords: true }], [null]].map((args) => count(args)),
  'runtime.fromIterator': (from) => [...VALUES, new Map([[1, 2]])].map((value) => from(value)),
  'runtime.inOperator': (isIn) => [isIn(1, [1]), isIn(2, [1])],
  'runtime.isArray': (is) => VALUES.map((value) => is(value)),
  'runtime.keys': (keys) => keys({ a: 1 }),
  reset: (reset, { configure, renderString }) => {
    configure({ autoescape: false })
    const before = renderString('{{ "<" }}')
    reset()
    return [before, renderString('{{ "<" }}')]
  },
}

describe("the names of Nunjucks' entry", () => {
  it('are all here, but for those that the migration guide lists', () => {
    const guide = readFileSync(join(root, 'docs/guide/migrating.md'), 'utf8')
    const [section] = guide.split('### Names that are absent')[1].split(/^#/m)
    const listed = section
      .match(/^\|[^|]+/gm)
      .join('')
      .match(/(?<=`)[\w.]+(?=`)/g)
    const ours = namesOf(engine)
    expect(listed).to.have.members(namesOf(nunjucks).filter((name) => !ours.includes(name)))
  })

  for (const [path, call] of Object.entries(CALLS)) {
    it(`${path} gives what the original gives`, () => {
      const resultWith = (api) =>
        call(
          path.split('.').reduce((holder, key) => holder[key], api),
          api,
        )
      expect(resultWith(engine)).to.eql(resultWith(nunjucks))
    })
  }

  it('lib.groupBy takes any text for a key', () => {
    const groups = engine.lib.groupBy(['constructor', '__proto__'], (word) => word)
    expect(Object.entries(groups)).to.eql([
      ['constructor', ['constructor']],
      ['__proto__', ['__proto__']],
    ])
  })

  it('lib.isFunction knows an async function', () => {
    expect(engine.lib.isFunction(async () => {})).to.equal(true)
  })

  it('runtime.makeMacro gives a filter keyword arguments', () => {
    const wrap = engine.runtime.makeMacro(['text', 'left'], [], (text, left) => `${left}${text}`)
    const env = new engine.Environment([]).addFilter('wrap', wrap)
    expect(env.renderString('{{ 1 | wrap("a") }} {{ 2 | wrap(left="b") }}')).to.equal('a1 b2')
  })
})

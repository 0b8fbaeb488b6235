// Generates small sites whose templates nest the tags and share a few names, so that scopes collide.
import fc from 'fast-check'

const NAMES = ['a', 'b', 'c', 'x']
const BINARY = [
  '+',
  '-',
  '*',
  '/',
  '//',
  '%',
  '**',
  '~',
  '~',
  '==',
  '!=',
  '===',
  '!==',
  '<',
  '>=',
  'and',
  'or',
]
const FILTERS = ['default("d")', 'default(7, true)', 'safe', 'escape', 'dump', 'length', 'int', 'd(x)']
const TESTS = [
  'defined',
  'undefined',
  'not defined',
  'number',
  'odd',
  'string',
  'not none',
  'eq(1)',
  'truthy',
]
const ATOMS = [
  '1',
  '2',
  '0',
  '2.5',
  '"<s>"',
  "'t'",
  '""',
  'true',
  'none',
  'nope',
  'obj.k',
  'obj["j"]',
  'list[1]',
]
const SEQUENCES = ['list', 'list', '[1, 2]', '[a, b]', 'range(2)', '[]', '"pq"', 'set', 'obj']
const PAIRS = ['obj', '{ p: a, q: 2 }', 'map', '[[1, 2], [3]]', '{}']
const TEXTS = ['.', '<i>', ' ', '\n', '  \n  ', '\r\n', '\t', '&', '{ ', '"', '\\', '\u2028', '${x}']

export const siteData = () => ({
  x: 'X&',
  b: 5,
  list: [1, 'two', null],
  obj: { k: 'K', j: 3 },
  map: new Map([['m', 1]]),
  set: new Set([4, 5]),
})

interface Place {
  depth: number
  macros: string[]
  partials: string[]
  blocks?: string[]
  canSuper?: boolean
  /** Call blocks read variables that Nunjucks loses, unless they keep to these names. */
  readable?: string[]
  inMacro?: boolean
  hasCaller?: boolean
  bound: string[]
}

class Writer {
  /** Whether the imported file holds nothing else. */
  private hasOnlyMacros = false

  constructor(private readonly random: (below: number) => number) {}

  pick = (items) => items[this.random(items.length)]
  chance = (oneIn) => this.random(oneIn) === 0
  tag = (text) => `{%${this.chance(8) ? '-' : ''} ${text} ${this.chance(8) ? '-' : ''}%}`

  expression(at: Place, depth = 2): string {
    const inner = () => this.expression(at, depth - 1)
    const name = () => this.pick(at.readable ?? NAMES)
    if (depth === 0) return this.chance(3) ? this.pick(ATOMS) : name()
    const forms = [
      name,
      name,
      () => this.pick(ATOMS),
      () => `${inner()} ${this.pick(BINARY)} ${this.expression(at, 0)}`,
      () => `(${inner()}) ${this.pick(BINARY)} ${this.expression(at, 0)} ${this.pick(BINARY)} ${name()}`,
      () => `(not ${inner()})`,
      () => `-${name()}`,
      () => `((${inner()}) if (${inner()})${this.chance(3) ? '' : ` else (${inner()})`})`,
      () => `(${inner()}) | ${this.pick(at.readable ? FILTERS.slice(0, -1) : FILTERS)}`,
      () => `((${inner()}) is ${this.pick(TESTS)})`,
      () => `(${name()} ${this.pick(['in', 'not in'])} ${this.pick(['(list or [])', '{ t: 1 }', '"two"'])})`,
      () => `(${name()} in [${name()}, ${this.expression(at, 0)}])`,
      () => `[${inner()}, ${inner()}]`,
      () =>
        at.readable
          ? name()
          : `loop.${this.pick(['index', 'index0', 'revindex', 'revindex0', 'first', 'last', 'length'])}`,
    ]
    return this.pick(forms)()
  }

  call(at: Place, macro: string): string {
    const args = Array.from({ length: this.random(4) }, () => this.expression(at, 1))
    if (this.chance(3)) args.push(`${this.pick(NAMES)}=${this.expression(at, 1)}`)
    return `${macro}(${args.join(', ')})`
  }

  macro(at: Place, name: string, hasCaller = false): string {
    const [first, second] = [this.pick(['a', 'b']), this.pick(['c', 'x'])]
    const parameters = this.pick([
      [],
      [first],
      [first, second],
      [first, `${second}=1`],
      [`${first}=x`, `${second}=a`],
    ])
    const bound = parameters.filter((parameter) => !parameter.includes('='))
    const inside = {
      depth: Math.min(at.depth, 2),
      macros: at.macros,
      partials: at.partials,
      inMacro: true,
      hasCaller,
      bound,
    }
    return `${this.tag(`macro ${name}(${parameters.join(', ')})`)}${this.body(inside)}${this.tag('endmacro')}`
  }

  loop(at: Place): string {
    const [open, close] = this.chance(8)
      ? this.pick([
          ['asyncEach', 'endeach'],
          ['asyncAll', 'endall'],
        ])
      : ['for', 'endfor']
    const names = this.chance(3) ? [this.pick(['a', 'b']), this.pick(['c', 'x'])] : [this.pick(NAMES)]
    const sequences = open !== 'for' ? ['[[1, 2], [3, 4]]'] : names.length > 1 ? PAIRS : SEQUENCES
    const usable = at.readable ? sequences.filter((sequence) => !/\b[ab]\b/.test(sequence)) : sequences
    const inside = {
      ...at,
      bound: [...at.bound, ...names],
      readable: at.readable && [...at.readable, ...names],
    }
    const body = this.body(inside)
    // Around an async loop, Nunjucks runs the else part for any object.
    let otherwise = this.chance(3) && !body.includes('async') ? this.tag('else') + this.flatBody(at) : ''
    // There, Nunjucks keeps the loop's variables from one turn of an outer loop to the next.
    if (names.some((name) => otherwise.includes(`set ${name}`))) otherwise = ''
    return (
      this.tag(`${open} ${names.join(', ')} in ${this.pick(usable)}`) + body + otherwise + this.tag(close)
    )
  }

  callBlock(at: Place): string {
    const macro = this.pick(at.macros.filter((name) => name.endsWith('wrap')))
    if (!macro) return ''
    const parameters = this.pick([[], ['a'], ['c']])
    const bound = [...at.bound, ...parameters]
    // A macro of another file leaves the call block its own surroundings.
    const inside =
      macro.includes('.') && !at.readable
        ? {
            ...at,
            bound,
            blocks: undefined,
            hasCaller: false,
            macros: at.macros.filter((name) => name !== 'wrap'),
          }
        : { depth: at.depth, macros: [], partials: [], bound, readable: [...bound, 'own', 'list'] }
    const open = `call${parameters.length > 0 ? `(${parameters})` : ''} ${this.call(at, macro)}`
    return this.tag(open) + this.body(inside) + this.tag('endcall')
  }

  statement(outer: Place): string {
    const at = { ...outer, depth: outer.depth - 1 }
    const captured = { ...at, blocks: undefined, canSuper: false }
    const value = () => this.expression(at)
    const target = () => (at.readable ? this.pick([...at.bound, 'unread']) : this.pick(NAMES))
    const plain = at.macros.filter((name) => !name.endsWith('wrap'))
    const leaves = [
      () => this.pick(TEXTS),
      () => `[{{${this.chance(8) ? '-' : ''} ${value()} ${this.chance(8) ? '-' : ''}}}]`,
      () => `(${(at.readable ?? NAMES).map((name) => `{{ ${name} }}`).join('|')})`,
      () => this.tag(`set ${target()} = ${value()}`),
      () => this.tag(`set ${target()} = ${this.pick(ATOMS)}`),
      () => this.pick(['{# note #}', '{#- note -#}', '{% raw %} {{ a }}\n{% endraw %}']),
      () => (plain.length > 0 ? `{{ ${this.call(at, this.pick(plain))} }}` : ''),
      () => (at.partials.length > 0 ? this.tag(`include "${this.pick(at.partials)}"`) : ''),
      () => (at.hasCaller ? `{{ ${this.call(at, 'caller')} }}` : at.canSuper ? '{{ super() }}' : ''),
    ]
    if (outer.depth <= 0) return this.pick(leaves)()
    const body = () => this.body(at)
    const nests = [
      () => this.loop(at),
      () => this.loop(at),
      () => this.callBlock(at),
      () =>
        this.tag(`if ${value()}`) +
        body() +
        (this.chance(3) ? this.tag(`elif ${value()}`) + body() : '') +
        (this.chance(2) ? this.tag('else') + body() : '') +
        this.tag('endif'),
      () => this.tag(`set ${target()}`) + this.body(captured) + this.tag('endset'),
      () => this.tag('filter upper') + this.body(captured) + this.tag('endfilter'),
      () =>
        `{% switch ${value()} %}{% case 1 %}${this.flatBody(at)}{% case 5 %}${this.flatBody(at)}{% default %}${this.flatBody(at)}{% endswitch %}`,
      () => (at.blocks?.length ? this.block(at, at.blocks.pop()) : ''),
      () =>
        at.readable ? '' : `${this.macro({ ...at, macros: [] }, 'inner')}{{ ${this.call(at, 'inner')} }}`,
      () => (at.readable || !at.macros.includes('lib.one') ? '' : this.importAndUse(at)),
    ]
    return this.pick(this.chance(2) ? leaves : nests)()
  }

  importAndUse(at: Place): string {
    const context = this.pick(['', ' with context'])
    return this.chance(2)
      ? `${this.tag(`import "lib" as again${context}`)}{{ again.a }}{{ ${this.call(at, 'again.one')} }}`
      : `${this.tag(`from "lib" import one as uno${this.hasOnlyMacros ? '' : ', c as got'}${context}`)}{{ got }}{{ ${this.call(at, 'uno')} }}`
  }

  block(at: Place, name: string, canSuper = false): string {
    return this.tag(`block ${name}`) + this.body({ ...at, canSuper, bound: [] }) + this.tag('endblock')
  }

  /** Nunjucks cannot compile an include or a block directly in a case, or in the else part of a loop. */
  flatBody(at: Place): string {
    return this.body({ ...at, depth: 0, partials: [], canSuper: false })
  }

  body(at: Place): string {
    return Array.from({ length: this.random(4) + (at.depth > 1 ? 1 : 0) }, () => this.statement(at)).join('')
  }

  site(): Record<string, string> {
    this.hasOnlyMacros = this.chance(2)
    const bare = { depth: 2, macros: [], partials: [], bound: [] }
    const withLeaf = { ...bare, partials: ['leaf'] }
    const wrap = () => this.macro(withLeaf, 'wrap', true).replace(/%}/, '%}{% set own = 9 %}')
    const head = () => `{% import "lib" as lib %}${this.macro(withLeaf, 'one')}${wrap()}`
    const full = {
      depth: 3,
      macros: ['one', 'wrap', 'lib.one', 'lib.wrap'],
      partials: ['leaf', 'part'],
      bound: [],
    }
    const inBlock = { ...full, depth: 2 }
    const child = (parent) =>
      this.tag(this.pick([`extends "${parent}"`, `extends "${parent}" if list else "nope"`])) +
      head() +
      this.body(inBlock) +
      ['top', 'side'].map((name) => (this.chance(3) ? '' : this.block(inBlock, name, true))).join('')
    return {
      leaf: this.body(bare),
      part: head() + this.body({ ...full, depth: 2, partials: ['leaf'], blocks: ['top'] }),
      lib: `${this.hasOnlyMacros ? '\n' : `{% set c = 3 %}${this.body(bare)}`}${this.macro(withLeaf, 'one')}${wrap()}`,
      base: `${head()}${this.body(inBlock)}${this.block(inBlock, 'top')}{% for a in [1, 2] %}${this.block(inBlock, 'side')}{% endfor %}${this.body(inBlock)}`,
      middle: child('base'),
      page: this.chance(2)
        ? child(this.pick(['base', 'middle']))
        : head() + this.body({ ...full, blocks: ['p', 'q'] }),
    }
  }
}

export const siteArbitrary = fc.noBias(fc.noShrink(fc.integer({ min: 1, max: 2147483646 }))).map((seed) => {
  let state = seed
  return new Writer((below) =>
    Math.floor(((state = (state * 48271) % 2147483647) / 2147483647) * below),
  ).site()
})

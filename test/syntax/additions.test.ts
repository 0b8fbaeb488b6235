import { expect } from 'chai'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { environment, oracle } from '../support/engines.js'

const CASES = JSON.parse(readFileSync(join(import.meta.dirname, '../cases/syntax.json'), 'utf8'))
const SHARED = /as in Nunjucks|its own opener/

describe('the pages in cases/syntax.json', () => {
  for (const { name, page, files, data, envOptions, output } of CASES) {
    const render = () => oracle(files, envOptions).renderString(page, data)
    if (SHARED.test(name)) it(`render alike in Nunjucks: ${name}`, () => expect(render()).to.equal(output))
    else it(`are errors in Nunjucks: ${name}`, () => expect(render).to.throw())
  }
})

describe('a spread', () => {
  it('takes a Set and a Map', () => {
    const data = { set: new Set([1]), map: new Map([['b', 2]]) }
    const source = '{% macro m(a, b) %}{{ a }}{{ b }}{% endmacro %}{{ m(*set, **map) }}'
    expect(environment().renderString(source, data)).to.equal('12')
  })

  it('reaches a custom tag', () => {
    const env = environment()
    const extension = {
      tags: ['show'],
      parse(parser, nodes) {
        const tag = parser.nextToken()
        const args = parser.parseSignature(null, true)
        parser.advanceAfterBlockEnd(tag.value)
        return new nodes.CallExtension(this, 'run', args)
      },
      run: (context, a, b, { k }) => `${a}${b}${k}`,
    }
    env.addExtension('show', extension)
    expect(env.renderString('{% show *[1, 2], **{ k: 3 } %}')).to.equal('123')
  })
})

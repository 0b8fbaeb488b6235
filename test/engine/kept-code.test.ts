import { expect } from 'chai'
import { TextCache } from '../../src/engine/text-cache.js'
import render from '../../src/index.js'
import { environment, thrownBy } from '../support/engines.js'
import { page, run, textsOf } from '../support/streams.js'

describe('code that is kept between environments', () => {
  it('follows the options, filters and name of each template with that text', () => {
    const source = '{% if 1 %}\n{{ "<" | upper }}{{ x }}{% endif %}'
    const results = [{}, { trimBlocks: true }, { autoescape: false }, { tags: { variableStart: '<<' } }].map(
      (options) => environment({}, options).renderString(source),
    )
    expect(results).to.eql(['\n&lt;', '&lt;', '\n<', '\n{{ "<" | upper }}{{ x }}'])
    expect(
      environment()
        .addFilter('upper', () => 'mine')
        .renderString(source),
    ).to.equal('\nmine')
    for (const path of ['a', 'b'])
      expect(
        thrownBy(() => environment({}, { strict: true }).renderString(source, {}, { path })).fileName,
      ).to.equal(path)
  })

  it('is not used where a custom tag takes part in parsing', () => {
    const tag = (text) => ({
      tags: ['say'],
      parse(parser, nodes) {
        parser.advanceAfterBlockEnd(parser.nextToken().value)
        return new nodes.Output(0, 0, [new nodes.TemplateData(0, 0, text)])
      },
    })
    expect(
      ['a', 'b'].map((text) => environment().addExtension('say', tag(text)).renderString('{% say %}')),
    ).to.eql(['a', 'b'])
  })

  it('gives pages with the same code their own text, values and places', async () => {
    const form = (text, n) => `${text}{{ [${n}, { k: "${text}" }] | dump | safe }}{{ nope() if ${n} > 2 }}`
    expect(await textsOf(render(), form('a', 1), form('b', 2))).to.eql(['a[1,{"k":"a"}]', 'b[2,{"k":"b"}]'])
    expect((await run(render(), [page(form('c\n', 3))])).error.lineNumber).to.equal(3)
  })
})

describe('TextCache', () => {
  it('stays within its bound, keeps what is used, and in time makes room for what is new', () => {
    const cache = new TextCache(1000)
    const texts = Array.from({ length: 42 }, (_, n) => `${n}`)
    for (const text of texts) {
      cache.keep(text, text)
      cache.get('0')
    }
    const kept = texts.filter((text) => cache.get(text) === text)
    expect(kept).to.have.length.within(2, 4).and.include('0').and.not.include('1')
  })
})

import { expect } from 'chai'
import plugin, { compile, precompile } from '../../src/compat.js'
import { dist, runScripts } from '../support/precompiled.js'
import { page, run } from '../support/streams.js'

describe('the names of gulp-nunjucks 4 and 5', () => {
  for (const [way, api] of Object.entries({ required: plugin, imported: { compile, precompile } })) {
    it(`compile renders, when ${way}`, async () => {
      const filters = { twice: (n) => n * 2, later: async (n) => n + 1 }
      const source = page('{{ a | twice }} {{ b | later }} {{ "<" }}', { data: { b: 5 } })
      const { files, texts } = await run(api.compile({ a: 1, b: 2 }, { filters, autoescape: false }), [
        source,
      ])
      expect([files[0].relative, texts[0]]).to.eql(['page.html', '2 6 <'])
    })

    it(`precompile registers a template, when ${way}`, async () => {
      const { files, texts } = await run(api.precompile({ name: (file) => file.stem }), ['{{ n }}!'])
      expect(files[0].relative).to.equal('page.js')
      expect(runScripts(dist('runtime.min.js'), texts[0], 'nunjucks.render("page", { n: 1 })')).to.equal('1!')
    })
  }
})

import { expect } from 'chai'
import fc from 'fast-check'
import { environment, fuzzSettings, oracle } from '../support/engines.js'
import { siteArbitrary, siteData } from '../support/site-arbitrary.js'

const options = fc.record({ trimBlocks: fc.boolean(), lstripBlocks: fc.boolean(), autoescape: fc.boolean() })

const MODES = [
  { async: false, servesPages: false },
  { async: false, servesPages: true },
  { async: true, servesPages: false },
]

describe('generated sites', () => {
  it('render to the same bytes as under Nunjucks, as sync code, as that of a build and as async code', function () {
    this.timeout(0)
    const settings = fuzzSettings(600)
    let compared = 0
    const property = fc.property(siteArbitrary, options, (files, envOptions) => {
      let expected
      try {
        const env = oracle(files, envOptions)
        // Nunjucks would swallow a failure to compile an include.
        for (const name of Object.keys(files)) env.getTemplate(name, true)
        expected = env.render('page', siteData())
      } catch {
        return
      }
      compared++
      for (const { async, servesPages } of MODES) {
        const env = Object.assign(environment(files, { ...envOptions, async }), { servesPages })
        // A page of a build is compiled a little differently from other templates.
        env.getTemplate('page').isPage = compared % 2 === 0
        expect(env.render('page', siteData())).to.equal(expected)
      }
    })
    fc.assert(property, settings)
    expect(compared).to.be.above(settings.numRuns * 0.8)
  })
})

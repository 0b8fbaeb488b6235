import { expect } from 'chai'
import fc from 'fast-check'
import { environment, fuzzSettings, oracle } from '../support/engines.js'
import { siteArbitrary, siteData } from '../support/site-arbitrary.js'

const options = fc.record({ trimBlocks: fc.boolean(), lstripBlocks: fc.boolean(), autoescape: fc.boolean() })

const MODES = [
  { async: false, isWatched: false },
  { async: false, isWatched: true },
  { async: true, isWatched: false },
  { async: true, isWatched: true },
]

describe('generated sites', () => {
  it('render to the same bytes as under Nunjucks, as sync and as async code, watched and not', function () {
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
      for (const { async, isWatched } of MODES) {
        const env = Object.assign(environment(files, { ...envOptions, async }), { isWatched })
        // A page of a build is compiled a little differently from other templates.
        env.getTemplate('page').isPage = compared % 2 === 0
        expect(env.render('page', siteData())).to.equal(expected)
      }
    })
    fc.assert(property, settings)
    expect(compared).to.be.above(settings.numRuns * 0.8)
  })
})

import { expect } from 'chai'
import { environment } from '../support/engines.js'

const list = [
  { name: 'b', at: { town: 'x' } },
  { name: 'a', at: { town: 'y' } },
]

for (const option of ['throwOnUndefined', 'strict']) {
  describe(`a missing attribute under ${option}`, () => {
    const render = (code) =>
      environment({}, { [option]: true }).renderString(`{{ list | ${code} }}`, { list })

    it('is refused by sort and groupby, with the near name', () => {
      expect(() => render('sort(attribute="nmae")')).to.throw('no attribute "nmae". Did you mean "name"?')
      expect(() => render('groupby("at.twon")')).to.throw('no attribute "at.twon". Did you mean "town"?')
    })

    it('is allowed where groupby has a default', () => {
      expect(render('groupby("kind", "other") | length')).to.equal('1')
    })
  })
}

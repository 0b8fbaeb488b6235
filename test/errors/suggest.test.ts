import { expect } from 'chai'
import { nearest } from '../../src/errors/suggest.js'

const pairs = (text) => text.split(/,\s*/).map((pair) => pair.split(' '))

describe('a suggestion', () => {
  const slips =
    pairs(`titel title, nmae name, uper upper, pper upper, defind defined, adress address, tag tags,
    lenght length, fi if, lp pl, swag swig, Title title, first_name firstName, trimblock trimBlocks, index1 index,
    descripton description, capitalise capitalize, throwOnUndifned throwOnUndefined, heder.njk header.njk,
    partial/nav.njk partials/nav.njk, base.nkj base.njk, base.htm base.html, --keywrod --keyword, zażółć zażołć`)
  for (const [word, name] of slips) {
    it(`is ${name} for ${word}`, () => expect(nearest(word, ['other', name])).to.equal(name))
  }

  const strangers =
    pairs(`page range, date safe, date rate, post host, age page, foo for, min max, id if, in int,
    a b, x xs, _ __, name page, title items, header footer, minWidth maxWidth, user username, line1 line2, h1 h2,
    a.njk b.njk, partials/nav.njk partials/faq.njk, post-12.njk post-13.njk, same same`)
  for (const [word, name] of strangers) {
    it(`is not ${name} for ${word}`, () => expect(nearest(word, [name])).to.equal(undefined))
  }

  it('is the likeliest name, and the first of equals', () => {
    expect(nearest('itme', ['time', 'item'])).to.equal('time')
    expect(nearest('colr', ['cola', 'color'])).to.equal('color')
    expect(nearest('user_id', ['user_ids', 'userId'])).to.equal('userId')
  })
})

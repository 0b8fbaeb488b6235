import { expect } from 'chai'
import fc from 'fast-check'
import { addressesIn } from '../../src/html/addresses.js'

/** Each page marks the ranges of its addresses with « and ». The values follow where they differ from what is typed. */
const CASES: Record<string, [string, string[]?]> = {
  'each kind of quote': [`<a href="«/a»"><a href='«/b»'><a href=«/c/»><A HREF = "«/d»"title=x>`],
  'whitespace around an address': ['<a href="\r\n «/a b»\t">'],
  'a no-break space, which is part of it': ['<a href="«/a\u00a0»">'],
  'attributes with no value': ['<a href><a href=><a href=""><img src=" " srcset=""><a href title="/a">'],
  'only the first of two attributes': ['<a href="«/a»" href="/b">'],
  entities: ['<a href="&#32;«&#47;a?b&amp;c&copy=1» ">', ['/a?b&c&copy=1']],
  'characters of two units': [
    '😀<a title="😀" href="«😀.html»">😀<img srcset="«&#x1F600;» 1x, «b»">',
    ['😀.html', '😀', 'b'],
  ],
  srcset: ['<img srcset="«/a.png», «/w_1,h_2/b.png» 2x,«c.png» 3x ,\r\n «data:x,y»">'],
  'entities in a srcset': ['<source srcset="«/a?w&amp;h» 1x,\r\n«/b?w&amp;h» 2x">', ['/a?w&h', '/b?w&h']],
  media: [
    '<video src="«a»" poster="«b»"><track src="«c»"></video><object data="«d»"></object><link imagesrcset="«e» 2x">',
  ],
  forms: ['<form action="«a»" method=post><button formaction="«b»">'],
  'a base, a quote and pings': ['<base href="«/»"><q cite="«a»"><a ping="«b» «c»">'],
  'lazy images': ['<img data-src="«a»" data-srcset="«b» 1x, «c» 2x"><div data-src="no">'],
  'a refresh': [
    `<meta content="0; URL='«/a»'" http-equiv=Refresh><meta http-equiv=refresh content="5,«b»"><meta http-equiv=refresh content="30">`,
  ],
  'a preview for other sites': [
    '<meta property="og:image" content="«/a»"><meta name="description" content="/b">',
  ],
  SVG: [
    '<svg><use xlink:href="«a#b»"/><textPath href="«#c»"/><path fill="url(«d#e»)"/><title/><a href="«f»"/></svg>',
  ],
  'elements that load nothing': [
    '<div href="/a" src="/b" data="/c" action="/d" fill="url(e)"></a href="/f">',
  ],
  'a style attribute': ['<p style="color: red; background: URL( &quot;«/a»&quot; ), url(«b»)">'],
  'a style element': [
    `<style>@import /**/ "«a»"; @import url('«b»'); p { x: url( «c?d&amp;e» ) }</style>url(f)`,
  ],
  'image sets': [
    '<style>p { x: image-set("«a»" type("image/avif"), url(«b») 2x, "«c»" 3x); content: "d" }</style>',
  ],
  'what only looks like a url()': [
    '<style>@namespace s url(a); /* url(b) */ p { content: "url(c)"; x: my-url(d) url(«e») }</style>',
  ],
  'escapes of CSS': ['<style>.a\\"b { x: url(«a\\).png») url("«\\2f b»") }</style>', ['a).png', '/b']],
  'a style in SVG': [
    '<svg><style>a { b: url(&quot;«c»&quot;) }</style><style><![CDATA[ a > b { c: url(«d») } ]]></style></svg>',
  ],
  'a page within an attribute': ['<iframe srcdoc="&lt;img src=&quot;«/a»&quot;>"></iframe>'],
  'templates and fallbacks': ['<template><img src="«a»"></template><noscript><img src="«b»"></noscript>'],
  'comments and code': [
    '<!-- <a href="/a"> --><code>&lt;a href="/b"></code><textarea><a href="/c"></textarea>',
  ],
  scripts: [
    '<script src="«a»"/><a href="/b"></script><script><!--<script></script><a href="/c"></script><a href="«d»">',
  ],
  'a script after a drawing that is left open': ['<div><svg></div><script>"<a href=/a>"</script>'],
  'a tag that the page ends in': ['<a href="«a»"><a href="/b'],
}

describe('addressesIn', () => {
  for (const [name, [marked, values]] of Object.entries(CASES))
    it(`reads ${name}`, () => {
      const html = marked.replace(/[«»]/g, '')
      const addresses = addressesIn(html)
      const remarked = addresses.reduceRight(
        (text, { start, end }) => `${text.slice(0, start)}«${text.slice(start, end)}»${text.slice(end)}`,
        html,
      )
      expect(remarked).to.equal(marked)
      expect(addresses.map(({ value }) => value)).to.eql(values ?? marked.match(/(?<=«)[^»]*/g) ?? [])
    })

  it('names the element and the attribute', () => {
    const found = addressesIn('<IMG SRC=a style="b: url(c)"><style>@import "d"</style>')
    expect(found.map(({ tag, attribute }) => `${tag} ${attribute}`)).to.eql([
      'img src',
      'img style',
      'style ',
    ])
  })

  it('gives ranges at which an address can be changed, and nothing else', () => {
    const parts = [
      'a',
      '/',
      '&amp;',
      '&amp',
      '&#47;',
      '&#x1F600',
      '&nvlt;',
      '&',
      '=',
      '😀',
      ' 2x, ',
      ',\r\n',
      '&#32;',
    ]
    const text = fc.array(fc.constantFrom(...parts), { size: 'medium' }).map((some) => some.join(''))
    fc.assert(
      fc.property(text, (value) => {
        const html = `<img srcset="${value}" src='${value}' style="a: url(${value}), url(b)">`
        const before = addressesIn(html)
        const changed = before.reduceRight(
          (all, { start, end }) => `${all.slice(0, start)}[${all.slice(start, end)}]${all.slice(end)}`,
          html,
        )
        expect(addressesIn(changed).map((one) => one.value)).to.eql(before.map((one) => `[${one.value}]`))
      }),
      { seed: 1, numRuns: 500 },
    )
  })
})

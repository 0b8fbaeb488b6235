import { expect } from 'chai'
import fc from 'fast-check'
import { parseFragment } from 'parse5'
import { readTags } from '../../src/html/reader.js'
import { ancestorsOf, textOf, tokensOf } from '../../src/html/tokens.js'

/** Each text with the elements around it. */
const textsIn = (html) =>
  tokensOf(html)
    .filter(({ kind }) => kind === 'text')
    .map((token) =>
      [
        ...ancestorsOf(token)
          .map(({ name }) => name)
          .reverse(),
        token.text,
      ].join(' '),
    )

function textsInTree(node, names = []) {
  if (node.nodeName === '#text') return [[...names, node.value].join(' ')]
  const inner = node.tagName ? [...names, node.tagName.toLowerCase()] : names
  return (node.childNodes ?? []).flatMap((child) => textsInTree(child, inner))
}

const pagesOf = (parts) =>
  fc.array(fc.constantFrom(...parts), { size: 'medium' }).map((some) => some.join(''))
const CHARACTERS = [
  'a',
  ' ',
  '\n',
  '\r',
  '\r\n',
  '😀',
  '&amp;',
  '&amp',
  '&no',
  '&#x1F600;',
  '&',
  '< ',
  '>',
  '=',
  '-',
]

describe('the reader of HTML', () => {
  for (const html of [
    '<p>a<p>b<div>c</div>d',
    '<div><p>a</div>b',
    '<p>a<button><p>b</button>c',
    '<ul><li>a<ul><li>b<li><p>c</ul>d<li><p>e<li>f</ul>g',
    '<dl><dt>a<dd><p>b<dt>c</dl>',
    '<table><caption>a<thead><tr><th>b<tbody><tr><td><p>c<td>d<tr><td>e</table>f',
    '<select><optgroup><option>a<option>b<optgroup><option>c</select>',
    '<ruby>a<rp>(<rt>b<rp>)</ruby>',
    '<a>a<svg><a/><title/><style/><text>b</text></svg>c</a>',
    '<svg><title><b>a</b></title><style><![CDATA[<b>]]></style></svg><title><b></title>',
    '<svg><svg></svg><style><g>a</g></style></svg>',
    '<svg><foreignObject><style><g></style><svg/>a</foreignObject><g/>b</svg>',
    '<svg><mi><style><g>a</g></style></mi></svg>',
    '<math><mi><style><g></style></mi><annotation-xml encoding="text/html"><xmp><g></xmp></annotation-xml></math>',
    '<script/><b>a</script>b',
    '<script><!--<script></script>a</script>b',
    '<textarea><b>&lt;</textarea><style>&lt;',
    '<plaintext></plaintext><b>',
  ])
    it(`nests ${html} as a browser does`, () => {
      expect(textsIn(html)).to.eql(textsInTree(parseFragment(html)))
    })

  it('pairs the tags that are written, also where a browser has ended the element', () => {
    const [p, , , end] = tokensOf('<p><div></div></p>')
    expect(p.partner).to.equal(end)
  })

  it('gives the place of a repeated attribute and of an open comment', () => {
    const html = '😀\r\n<a id=a data-id=b ID\r\n=c><!-- <b>'
    const { repeats, openComment } = readTags(html)
    expect(repeats.map(({ name, start }) => [name, start])).to.eql([['id', html.indexOf('ID')]])
    expect(openComment).to.equal(html.indexOf('<!--'))
  })

  it('reads texts and values as parse5 does one character at a time', () => {
    fc.assert(
      fc.property(pagesOf(CHARACTERS), fc.constantFrom('b', 'style', 'script', 'title'), (text, name) => {
        const html = `<${name} c="${text}" d='${text}'>${text}</${name}>`
        const [element] = parseFragment(html).childNodes
        const tokens = tokensOf(html)
        expect(textOf(tokens)).to.equal(element.childNodes[0]?.value ?? '')
        expect(tokens[0].attributes.map(({ name, value }) => ({ name, value }))).to.eql(element.attrs)
      }),
      { seed: 1, numRuns: 500 },
    )
  })

  it('covers a page with its tokens, and finds the same tags when it skips the text', () => {
    const tags = [
      '<b c="d">',
      '</b>',
      '<script>',
      '</script>',
      '<title>',
      '</title>',
      '<svg>',
      '<!--a-->',
      '<!--<i>-->',
    ]
    const rangesOf = (tokens) => tokens.filter(({ name }) => name).map(({ start, end }) => [start, end])
    fc.assert(
      fc.property(pagesOf([...CHARACTERS, ...tags]), (html) => {
        const tokens = tokensOf(html)
        expect(tokens.map(({ start, end }) => html.slice(start, end)).join('')).to.equal(html)
        expect(rangesOf(readTags(html).tokens)).to.eql(rangesOf(tokens))
      }),
      { seed: 1, numRuns: 500 },
    )
  })
})

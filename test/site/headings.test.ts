import { expect } from 'chai'
import anchor from 'markdown-it-anchor'
import { pagesOf } from '../support/blog.js'

async function idsOf(source, options = {}) {
  const { 'a.html': html } = await pagesOf({ 'a.md': source }, { markdown: true, ...options })
  return html.match(/(?<=<h\d id=")[^"]*/g)
}

const filtered = async (template, html) =>
  (await pagesOf({ 'a.njk': `{% set html %}${html}{% endset %}${template}` }, { markdown: true }))['a.html']

describe('the id of a heading', () => {
  for (const [heading, id] of Object.entries({
    'Node.js setup': 'nodejs-setup',
    '`max_size`': 'max_size',
    'Café &amp; bar': 'café--bar',
    'What’s *new* in [2.0](x)?': 'whats-new-in-20',
    '`--dry-run`': '--dry-run',
    '🎉 Привет 世界': '-привет-世界',
    'Press <kbd>C++</kbd>': 'press-c',
    '{{ "a_b & c" }}': 'a_b--c',
    '???': 'section',
    'Our flour {#flour}': 'flour',
  }))
    it(`is ${id} for ${heading}`, async () => expect(await idsOf(`## ${heading}`)).to.eql([id]))

  it('is counted as on GitHub', async () => {
    expect(await idsOf('# a.b\n# ab\n# ab 1\n# ab')).to.eql(['ab', 'ab-1', 'ab-1-1', 'ab-2'])
  })

  it('takes nothing from the layout or the icon of a component', async () => {
    const macro = '{% macro badge() %}<b>\n  <svg><title>Star</title></svg>\n  New\n</b>{% endmacro %}'
    expect(await idsOf(`${macro}\n## Rye {{ badge() }}`)).to.eql(['rye-new'])
  })

  it('can come from slugify, through markdown-it-anchor', async () => {
    let env
    const slugify = (text) => env.getFilter('slugify')(text) || 'section'
    const ids = await idsOf('# Node.js setup\n# Café\n# Café\n# ???\n# Own {#mine}', {
      manageEnv: (given) => void (env = given),
      markdown: { plugins: [[anchor, { slugify, tabIndex: false }]] },
    })
    expect(ids).to.eql(['node-js-setup', 'cafe', 'cafe-1', 'section', 'mine'])
  })
})

describe('headings', () => {
  for (const [content, text] of Object.entries({
    'Crust <a class="header-anchor" href="#a">#</a>': 'Crust',
    '<a href="/rye/#a"><span>§</span></a> Crust': 'Crust',
    'Crust<a href="#a">🔗</a>': 'Crust',
    '<a href="#a">C#</a>': 'C#',
    '<a href="#a">&&</a>': '&&',
    'The <a href="/signs/">§</a> sign': 'The § sign',
    'Crust <i aria-hidden="true"><b>link</b></i>': 'Crust',
    '<svg><title>Icon</title><style>a {}</style><path/></svg> Crust': 'Crust',
    'Crust<br>and crumb': 'Crust and crumb',
  }))
    it(`reads ${content} as ${text}`, async () => {
      expect(
        await filtered('{{ (html | headings)[0].text | safe }}', `<h2 id="a">${content}</h2>b`),
      ).to.equal(text)
    })
})

describe('excerpt', () => {
  for (const [html, excerpt] of Object.entries({
    '<p>One\n<p>Two</p>': '<p>One</p>',
    '<p>One <b>a</b><ul><li>b</ul>': '<p>One <b>a</b></p>',
    '<div><p>One</div>Two': '<p>One</p>',
    '<p>One': '<p>One</p>',
    '<ul><li>a<li><p>b<!--more--><li>c</ul>': '<ul><li>a<li><p>b</p></li></ul>',
    '<a>a<svg><a/><title/></svg><!--more--></a>': '<a>a<svg><a/><title/></svg></a>',
  }))
    it(`of ${JSON.stringify(html)} is ${excerpt}`, async () => {
      expect(await filtered('{{ html | excerpt | safe }}', html)).to.equal(excerpt)
    })
})

describe('striptags', () => {
  it('leaves out what a reader does not see', async () => {
    const html = 'a<svg><title>b</title><style/><text>c</text></svg><template><p>d</template>e'
    expect(await filtered('{{ html | markdown | striptags }}', html)).to.equal('ace')
  })
})

// The rules that ask where a print stands in the finished page.
import { expect } from 'chai'
import { basename, join } from 'node:path'
import { loadPlugin } from '../support/plugin.js'
import { folderWith, page, run } from '../support/streams.js'
import { catchWarnings } from '../support/warnings.js'

const LINK = '<a href="{{ u }}">x</a>'
const IMPORT = '{% import "ui.njk" as ui %}'
const MARKUP = '{% set x %}<b>a</b>{% endset %}'
const FILES = {
  'ui.njk':
    `{% macro link() %}\n  ${LINK}\n{% endmacro %}\n` +
    '{% macro head() %}<h2>\n  {{ h }}\n</h2>{% endmacro %}\n' +
    '{% macro box() %}<div>\n{{ caller() }}\n</div>{% endmacro %}\n' +
    '{% macro home() %}<a href="{{ site.url }}">{{ "/" ~ site.name }}</a>{% endmacro %}',
  'part.njk': `\n${LINK}`,
  'base.njk': '<title>{% block title %}T{% endblock %}</title>{{ content }}',
  'side.njk': '\n{% macro side(active, parnt) %}<a href="{{ parent }}">x</a>{% endmacro %}',
  'fence.md': 'Type {# to start.\n\nMore.\n\n```\n{# note #}\n```\n',
}
const data = { site: { url: '/', name: 'S' }, attrs: 'class="a"', v: { a: 'x' }, inch: '5" disk' }

// The name of a case starts with the name of its page, unless that is page.njk.
const CASES: Record<string, [source: string, ...told: string[]]> = {
  'a macro that is trimmed and indented': [
    `${IMPORT}{{ ui.link() | trim | indent(2) }}`,
    'empty-value ui.njk:2',
  ],
  'white space that a filter has changed': [`${IMPORT}{{ ui.head() | indent(4) }}`, 'empty-value ui.njk:5'],
  'a macro that is joined to text': [
    `${IMPORT}{{ ("<p>" ~ ui.link() ~ "!") | safe }}`,
    'empty-value ui.njk:2',
  ],
  'a trimmed macro in a joined list': [
    `${IMPORT}{{ ["a", ui.link() | trim] | join | safe }}`,
    'empty-value ui.njk:2',
  ],
  'quiet: a macro that is stripped of its tags': [`${IMPORT}<a href="">{{ "" ~ ui.head() | striptags }}</a>`],
  'a call body': [`${IMPORT}{% call ui.box() %}\n${LINK}{% endcall %}`, 'empty-value page.njk:2'],
  'a set block': [`{% set x %}\n${LINK}{% endset %}{{ x | trim | safe }}`, 'empty-value page.njk:2'],
  'an include': ['{% include "part.njk" %}', 'empty-value part.njk:2'],
  'a block of a layout': [
    '{% extends "base.njk" %}{% block title %}\n{{ t }}{% endblock %}',
    'empty-value page.njk:2',
  ],
  'the content of a layout': [`---\nlayout: base.njk\n---\n${LINK}`, 'empty-value page.njk:4'],
  'a loop whose turns run at once': [
    `{% asyncAll i in [1, 2] %}${LINK}{% endall %}`,
    'empty-value page.njk:1',
  ],
  'a part without escaping': [`{% autoescape false %}${LINK}{% endautoescape %}`, 'empty-value page.njk:1'],
  'an attribute that another template opens': [
    '{% macro m() %}\n{{ u }} {% endmacro %}<a href="{{ m() | trim }}">',
    'empty-value page.njk:2',
  ],
  'two prints in one empty place': ['<a href="{{ a }}{{\nb }}">', 'empty-value page.njk:1'],
  'a tag with markup in an earlier attribute': [
    '<a title="<b>x</b>" href="{{ u }}">',
    'empty-value page.njk:1',
  ],
  'the address of a script': ['<script src="{{ u }}"></script>', 'empty-value page.njk:1'],
  'a long drawing': [`<svg>${'<g></g>'.repeat(999)}\n${LINK}</svg>`, 'empty-value page.njk:2'],
  'quiet: a set block that is never printed': [`{% set x %}${LINK}{% endset %}<a href="">`],
  'quiet: a value in a set before an empty link': ['{% set x = u | trim %}<a href="{{ "" ~ "" }}">'],
  'quiet: a heading with an image': ['<h1><img src="a.png">{{ h }}</h1>'],
  'quiet: the title of an icon': ['<svg><title>{{ t }}</title></svg>'],
  'quiet: a link in a textarea': [`<textarea>\n${LINK}</textarea>`],
  'a.md: a macro in prose': [`${IMPORT}Hi {{ ui.link() | trim }} there`, 'empty-value ui.njk:2'],
  'a.md: a cell of a table': ['| a |\n|-|\n| [a]({{ u }}) |', 'empty-value a.md:3'],
  'a.md: a line that is only escaped markup': [`${MARKUP}\n{{ x }}`, 'escaped-markup a.md:2'],
  'a.md: a quote in typed HTML': [
    '<div>\n<img src="a.png" alt="{{ inch | safe }}">\n</div>',
    'unescaped-quote a.md:2',
  ],
  'a markdown tag': ['{% markdown %}\n  [a]({{ u }})\n{% endmarkdown %}', 'empty-value page.njk:2'],
  'markup that is shown once and lost once': [
    `${MARKUP}<pre>{{ x }}</pre>\n<p>{{ x }}</p>`,
    'escaped-markup page.njk:2',
  ],
  'escaped text among attributes': [
    '<p title="{{ attrs }}">{{ attrs }}\n<a {{ attrs }}>',
    'escaped-markup page.njk:2',
  ],
  'escaped text right after an attribute': [
    `<a id="b"{{ ' class="on"' if v }}>`,
    'escaped-markup page.njk:1',
  ],
  'quiet: safe text among attributes': ['<a {{ attrs | safe }} {{ "hidden" if v }}>'],
  'tojson in double quotes': [
    `<p data-x='{{ v | tojson }}'>\n<p data-x="{{ v | tojson }}">`,
    'unescaped-quote page.njk:2',
  ],
  'a quote before a space': [
    '<img src="a.png" alt="A {{ 1 }} {{ inch | safe }}">',
    'unescaped-quote page.njk:1',
  ],
  'quiet: markup that opens another attribute': [`<p class="a{{ '" id="b' | safe }}">`],
  'quiet: a quote in a script': ['<script>let a="{{ inch | safe }}"</script>'],
  'a.xml: HTML beside CDATA': [
    '<rss><description><![CDATA[{{ "<p>a</p><p>b</p>" | safe }}]]></description>\n<description>{{ "<p>a</p>" | safe }}</description></rss>',
    'html-in-feed a.xml:2',
  ],
  'a.xml: quiet: a macro that prints whole entries': [
    '{% macro m() %}<entry><content>a</content></entry>{% endmacro %}<feed>{{ m() }}</feed>',
  ],
  'quiet: NaN that is made a number, beside that word': ['NaN {{ (2 * n) | int }}'],
  'quiet: undefined that only a script has': ['{% set id = a ~ b %}<script>let a = undefined</script>'],
  'undefined before a macro': [
    `${IMPORT}{% macro m() %}{{ 1 + 1 }}{% endmacro %}{{ "a" ~ u ~ m() }}`,
    'joined-undefined page.njk:1',
  ],
  'an import without context, and none of its effects': [
    `${IMPORT}{{ ui.home() }}`,
    'without-context page.njk:1',
  ],
  'a slip in a parameter, and not its calls': [
    '{% from "side.njk" import side %}{{ side(1, parent=2) }}\n{{ side(1, parent=3) }}',
    'unknown-keyword side.njk:2',
  ],
  'a.md: a comment that starts in prose': [
    'Hi.\n\nType {# to start.\n\n```\nx\n```\n\nEnd. {# c #}',
    'markdown-comment a.md:3',
  ],
  'a.md: a comment that ends in a fence': ['{% include "fence.md" %}', 'markdown-comment fence.md:1'],
  'a.md: quiet: paragraphs that are left out': [
    'A.\n\n{# B.\n\n```\nx\n```\n#}\n\nC. {# D.\n\nE. #} `{#` F.\n\n`#}` {\\# G.',
  ],
}

describe('where a print stands', () => {
  catchWarnings()
  const path = folderWith(FILES)

  for (const [name, [source, ...told]] of Object.entries(CASES)) {
    for (const map of ['sparse', 'whole']) {
      it(`${name} (${map} map)`, async () => {
        const { render } = await loadPlugin()
        const at = /^a\.\w+/.exec(name)?.[0] ?? 'page.njk'
        const file = page(source, { at, base: join(path, 'pages') })
        if (map === 'whole') file.sourceMap = { version: 3, sources: [at], names: [], mappings: '' }
        const ext = at === 'a.xml' ? '.xml' : undefined
        const { files, error } = await run(render({ path, data, markdown: true, ext }), [file])
        if (error) throw error
        const { warnings } = files[0]
        expect(warnings.map((one) => `${one.rule} ${basename(one.fileName)}:${one.lineNumber}`)).to.eql(told)
      })
    }
  }
})

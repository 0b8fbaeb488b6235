import { expect } from 'chai'
import iconv from 'iconv-lite'
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Catalog } from '../../src/gettext.js'
import { root } from '../support/examples.js'
import { gnu, header, withGnu } from '../support/gettext.js'
import { folderWith } from '../support/streams.js'

function xgettext(files, line: string, input = '') {
  const cwd = folderWith(files)
  const result = spawnSync(process.execPath, [join(root, 'dist/njk-xgettext.js'), ...line.split(' ')], {
    cwd,
    input,
    encoding: 'utf8',
  })
  const read = (name) => (existsSync(join(cwd, name)) ? readFileSync(join(cwd, name), 'utf8') : undefined)
  return { ...result, read }
}

const msgidsIn = (text) => Catalog.parse(text).entries.map(({ msgid }) => msgid)

const SCRIPT = `// TRANSLATORS: one
// two
f(_("a"), gettext('b' + "c"))
// TRANSLATORS: far

t("x", "d"); n("e", "es", 2)
g() // TRANSLATORS: trailing
p("menu", \`f\`); u("g", "gs", 1); u("h", "hs")
/* TRANSLATORS: lost */
g()
i18n.ngettext(
  "a", "as", 2); _(/* TRANSLATORS: inner */ "żółw \\"\\\\\\n\\t"); pgettext("", "a"); _("404"); _(z)
`

describe('njk-xgettext', () => {
  it('reads a Markdown page as the render does', () => {
    const files = { 'a.md': '## Flour {#flour}\n\n{{ _("Salt") }} `{{`\n\n{# note #}\n' }
    expect(msgidsIn(xgettext(files, '-o - a.md').stdout)).to.eql(['Salt'])
  })

  for (const flags of [
    '-kt:2 -kn:1,2 -kp:1c,2 -ku:1,2,3t --add-comments=TRANSLATORS:',
    '-k -kt -c --no-location',
    '--keyword=t:2,"note" -L JavaScript',
  ]) {
    withGnu(`agrees with xgettext on ${flags}`, () => {
      const line = `${flags} --from-code=UTF-8 -o - a.js`
      const entriesOf = (text) => String(text).slice(String(text).indexOf('\n\n'))
      expect(entriesOf(xgettext({ 'a.js': SCRIPT }, line).stdout)).to.equal(
        entriesOf(gnu({ 'a.js': SCRIPT }, 'xgettext', ...line.split(' '))),
      )
    })
  }

  it('runs as Poedit calls it', () => {
    const files = { 'a.tpl': iconv.encode('{# TRANSLATORS: x #}{{ t("żółw") }}\n{{ _(y) }}', 'iso-8859-2') }
    const { read, status, stderr } = xgettext(
      files,
      '-L Nunjucks --force-po -o out.pot --from-code=ISO-8859-2 --add-comments=TRANSLATORS: -kt a.tpl',
    )
    expect(read('out.pot')).to.contain('#. TRANSLATORS: x\n#: a.tpl:1\nmsgid "żółw"')
    expect([status, stderr]).to.eql([
      0,
      'a.tpl:2: warning: the msgid of _ is not a literal string, so nothing is extracted\n',
    ])
  })

  it('tells "-k SPEC" from a bare -k before a file', () => {
    const files = { 'src/a.njk': '{{ _("a") }}{{ t("b") }}{{ i18n.u(1, "c") }}' }
    expect(msgidsIn(xgettext(files, '-o - -k t -k i18n.u:2 src/a.njk').stdout)).to.eql(['a', 'b', 'c'])
    expect(msgidsIn(xgettext(files, '-o - -kt -k a.njk -D src').stdout)).to.eql(['b'])
  })

  it('reads lists, folders and standard input', () => {
    const files = {
      list: '# a comment\r\na b.njk\r\n\r\nc.hbs\r\n',
      'x/a b.njk': '{{ _("a") }}',
      'y/c.hbs': '{{_ "b"}}',
    }
    const text = xgettext(files, '-f list -D x -Dy -', '{{ _("c") }}').read('messages.po')
    expect(Catalog.parse(text).entries.flatMap(({ references }) => references)).to.eql([
      'a b.njk:1',
      'c.hbs:1',
      'standard input:1',
    ])
  })

  it('joins an existing file, and keeps its translations', () => {
    const files = {
      'a.po': `${header()}#: old.njk:1\nmsgid "a"\nmsgstr "A"\n\nmsgid "z"\nmsgstr "Z"\n`,
      'a.njk': '{{ _("b") }}{{ _("a") }}',
    }
    const { entries } = Catalog.parse(xgettext(files, '-jo a.po a.njk').read('a.po'))
    expect(entries.map(({ msgid, msgstr, references }) => [msgid, ...msgstr, ...references])).to.eql([
      ['a', 'A', 'old.njk:1', 'a.njk:1'],
      ['z', 'Z'],
      ['b', '', 'a.njk:1'],
    ])
  })

  it('writes a file without messages only with --force-po', () => {
    expect(xgettext({ a: '' }, 'a').read('messages.po')).to.equal(undefined)
    expect(xgettext({ a: '' }, '--force-po a').read('messages.po')).to.contain('charset=UTF-8')
  })

  it('names every broken file, and leaves the output alone', () => {
    const { status, stderr, read } = xgettext(
      { 'a.njk': '\n{{ _( }}', 'b.js': '_("b")', 'o.pot': 'old' },
      '-o o.pot a.njk b.js c.njk',
    )
    expect([status, read('o.pot')]).to.eql([1, 'old'])
    expect(stderr)
      .to.match(/^a\.njk:2:7: /)
      .and.contain('no file c.njk')
      .and.not.contain('    at ')
  })

  const mistakes = {
    '--keywrod=t a': 'Did you mean "--keyword"',
    'a -o': 'needs a value',
    '-kt:0 a': 'no keyword spec',
    '-L Cobol a': 'unknown language',
    '--from-code=x a': 'unknown',
    '--force-po': 'no input file',
  }
  for (const [line, mentions] of Object.entries(mistakes)) {
    it(`refuses ${line}`, () => {
      const { status, stderr } = xgettext({ a: '' }, line)
      expect(stderr).to.contain(mentions)
      expect(status).to.equal(1)
    })
  }

  it('has help', () => expect(xgettext({}, '--help').stdout).to.contain('--join-existing'))
})

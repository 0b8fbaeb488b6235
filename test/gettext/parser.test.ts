import { expect } from 'chai'
import { Parser } from '../../src/gettext.js'
import { thrownBy } from '../support/engines.js'

const quiet = (options = {}) => new Parser({ onWarning() {}, ...options })

/** Each message as `context|msgid/plural@lines #comments`, and each warning as `!line`. */
function found(source, options, path?) {
  const parser = quiet(options)
  const messages = Object.values(parser.parse(source, path)).map(
    ({ msgctxt, msgid, msgid_plural, line, comments }) =>
      `${msgctxt === undefined ? '' : `${msgctxt}|`}${msgid}${msgid_plural ? `/${msgid_plural}` : ''}${/^[1,]+$/.test(line.join()) ? '' : `@${line}`}${comments ? ` #${comments.join('#')}` : ''}`,
  )
  return [...messages, ...parser.warnings.map(({ lineNumber }) => `!${lineNumber}`)]
}

const CASES = {
  nunjucks: [
    [
      '{{ x ?? _("a") }}{{ f(*[_("b")], **{ k: _("c") }) }}{{ _("d", **o) }}#}{%+ if _("e") +%}{% endif %}',
      [...'abcde'],
    ],
    [
      '{% set t | replace("x", _("a")) %}{{ _("b") }}{% endset %}{% set t | _ | upper %}c{% endset %}',
      [...'abc'],
    ],
    ['{{ ngettext("a", "b", *n) }}\n{{ dgettext(*domain, "c") }}', ['a/b', '!2']],
    ['---\ntitle: "{#top {{"\n---\n{{ _("a") }}{# x #}', ['a@4']],
    ['---\ntitle: {{ _("a") }}\n---\n{{ _("b") }}', ['a@2', 'b@4']],
    ['---\n{% if x %}\n---\n{{ _("a") }}{% endif %}', ['a@4']],
    [
      '{{ _("a") }}{{ gettext("b") }}{{ dgettext(d, "c") }}{{ dcgettext(d, "e", 1) }}{{ ngettext("f", "g", n) }}',
      ['a', 'b', 'c', 'e', 'f/g'],
    ],
    [
      '{{ dngettext(d, "a", "b", n) }}{{ pgettext("c", "d") }}{{ npgettext("e", "f", "g", n) }}{{ dpgettext(d, "", "h") }}',
      ['a/b', 'c|d', 'e|f/g', '|h'],
    ],
    [
      '{{ "a" | gettext | upper }}{{ "b" | ngettext("c", n) }}{% filter _ %}d{% endfilter %}{{ _("e", x=_("f")) }}',
      ['a', 'b/c', 'd', 'e', 'f'],
    ],
    [
      '{{ _("a") if _("b") else _("c") }}{% for x in [_("d")] if _("e") %}{{ _("f") }}{% else %}{{ _("g") }}{% endfor %}',
      [...'abcdefg'],
    ],
    ['{% switch _("a") %}{% case _("b") %}{{ _("c") }}{% default %}{{ _("d") }}{% endswitch %}', [...'abcd']],
    [
      '{% switch x %}{{ _("never printed") }}{% case 1 %}{% endswitch %}{% raw %}{{ _("x") }}{% endraw %}{# {{ _("y") }} #}',
      [],
    ],
    [
      '{{ _("a").trim().x(_("b"))[_("c")] }}{{ i18n.gettext("d") }}{{ f().g._("e") }}{{ 1 < _("f") < 2 }}',
      [...'abcdef'],
    ],
    [
      '{% macro m(x=_("a")) %}{{ {k: _("b")} }}{% endmacro %}{% call m(_("c")) %}{{ _("d") }}{% endcall %}{% set x %}{{ _("e") }}{% endset %}',
      [...'abcde'],
    ],
    [
      '{% include _("a") with { t: _("b") } %}{% with x=_("c") %}{% do f(_("d")) %}{% endwith %}{% block b %}{{ x[_("e"):] }}{% endblock %}',
      [...'abcde'],
    ],
    ['{{ _("a" ~ "b" + ("c")) }}{{ _("d" if x else "e") }}', ['abc', 'd', 'e']],
    [
      '{% icon "x", label=_("a") size: 2 @ _("b") if %}{% markdown %}{{ _("c") }}{% endmarkdown %}',
      [...'abc'],
    ],
    [
      '{% if x %}{% flag _("a") %}{{ _("b") }}{% else %}{{ _("c") }}{% endflag %}{% else %}{{ _("d") }}{% endif %}',
      [...'abcd'],
    ],
    ['{% card %}{% card %}{{ _("a") }}{% endcard %}{% tabs %}{% tab _("b") %}{% end_tabs %}', [...'ab']],
    [
      '{% trans %}a {{ b }}{% endtrans %}\n{% trans "c" trimmed n=_("d") %}\n e\n{% pluralize %} f {% endtrans %}',
      ['a %(b)s', 'c|e/f@2', 'd@2'],
    ],
    [
      '{{ _(a) }}\n{{ _("a" ~ b) }}\n{{ ngettext("a", b, 1) }}\n{{ pgettext(c, "a") }}\n{{ _() }}\n{{ _("") }}\n{{ x | gettext }}',
      ['!1', '!2', '!3', '!4', '!5', '!6', '!7'],
    ],
    [
      '{{ _("a") }}\r\n{{ ngettext("a", "b", n) }}\r\n{{ _(\r\n"a") }}{{ ngettext("a", "c", n) }}{{ _("x\r\ny") }}',
      ['a/b@1,2,4,4', 'x\ny@4', '!4'],
    ],
    [
      '{# Translators: one\n   two #}\n\n<p>{{ m({\nx: _("a"), y: _("b") }) }}\n{#- TRANSLATORS: lost -#}\n<hr>\n{# other #}{{ _("c") }}',
      ['a@5 #Translators: one#two', 'b@5', 'c@8'],
    ],
    ['{# i18n: x #}{{ _("a") }}{# Translators: y #}{{ _("b") }}', ['a #i18n: x', 'b'], { comments: 'i18n:' }],
    ['{# see x #}{{ _("a") }}{# see y #}{{ _("b") }}', ['a #see x', 'b #see y'], { comments: /^see/g }],
    [
      '<# Translators: x #><$ _("a") $>{{ _("b") }}<% if _("c") %><% endif %>',
      ['a #Translators: x', 'c'],
      {
        envOptions: {
          tags: {
            blockStart: '<%',
            blockEnd: '%>',
            variableStart: '<$',
            variableEnd: '$>',
            commentStart: '<#',
            commentEnd: '#>',
          },
        },
      },
    ],
  ],
  swig: [
    ['{% if end %}{{ _("a") }}{% endif any words %}{{ _("b") }}', ['a', 'b']],
    ['{{ "a"|gettext }}{{ \'b\'|ngettext("c", n)|upper }}{{ _("d") }}', ['a', 'b/c', 'd']],
    [
      '{% if !a&&_("a") || b gt 1 && !c %}{{ gt }}{% else if x lte _("b") %}{{ _("c") }}{% endif %}',
      [...'abc'],
    ],
    [
      '{% extends "x" %}{% block b %}{% parent %}{% set a += _("a") %}{% include "x" with y only %}{% spaceless %}{{ _("b") }}{% endspaceless %}{% endblock b %}',
      [...'ab'],
    ],
    ['{# Translators: x #}\n{{ "a"|gettext }}{{ b|gettext }}', ['a@2 #Translators: x', '!2']],
  ],
  handlebars: [
    [
      '{{_ "a"}}{{{gettext \'b\'}}}{{ngettext "c" "d" n}}{{i18n.pgettext "e" "f"}}{{_}}',
      ['a', 'b', 'c/d', 'e|f'],
    ],
    [
      '{{#if (eq x (_ "a"))}}{{link title=(_ "b")}}{{else if (_ "c")}}{{> part x=(_ "d")}}{{else}}{{_ "e"}}{{/if}}',
      [...'abcde'],
    ],
    ['{{!-- Translators: x --}}\n{{link\n(_ "a")}}\n{{_ b}}\\{{_ "c"}}', ['a@3 #Translators: x', '!4']],
  ],
  javascript: [
    ['_(`\n  a\n    b\n`)', ['\n  a\n    b\n']],
    ['_(`\n  a\n    b\n`); _(" c\u00a0")', ['  a\n    b', ' c@4'], { javascript: { trim: true } }],
    ['_(` a\n\tb `)', ['a\nb '], { javascript: { keepIndentation: false } }],
    ['_("a\\r\\nb" + "\\nc")', ['a$&b$&c'], { javascript: { replaceNewlines: '$&' } }],
    [
      'npgettext(" c ", `\n  a\n  b\n`, " d ", n); _(" ")',
      ['c|a b/d', '!4'],
      { javascript: { trim: true, keepIndentation: false, replaceNewlines: ' ' } },
    ],
    [
      '_("a"); i18n._(`b`); this.x?.gettext?.("c" + \'d\' + `e`); (0, m._)("f"); i["_"]("\\u0067"); _`h`; my_("x")',
      ['a', 'b', 'cde', 'f', 'g', 'h'],
    ],
    [
      'import x from "x"; export default await <p title={_("a")}>_("x") {_(y ? "b" : "c")}</p> // _("x")',
      [...'abc'],
    ],
    ['#!/bin/node\nwith (x) { return /_("x")/.test(_("a")) }', ['a@2']],
    ['_(`a${b}`)\n_("a" + b)\n_(...c)\n_(404)\n_("\\0")', ['!1', '!2', '!3', '!4', '!5']],
    ['_("a"); _("b", "c", n); _("d", e)', ['a', 'b/c', 'd'], { keyword: '_:1,2,3t' }],
    ['_("a"); _("b", "c", n); gettext("x")', ['a', 'b/c'], { keyword: { _: [0, 1] } }],
    ['i18n.t("a"); this.i18n.t("b"); other.t("x"); _("x")', ['a', 'b'], { keyword: ['', 'i18n.t'] }],
    [
      '/**\n * Translators: x\n * y\n */\n_("a"); <p>\n{/* Translators: z */}\n{_("b")}</p>',
      ['a@5 #Translators: x#y', 'b@7 #Translators: z'],
    ],
    [
      'x = "<p translate>a</p>"\ny = `${\nz}\n<b translate>b</b><i translate>${c}</i>`',
      ['a', 'b@4', '!4'],
      { html: { inStrings: true } },
    ],
    [
      'x = "<p translate>a " + "b</p>"\ny = "<p translate>c" + f("<i translate>d</i>") + "</p>"',
      ['a b', 'd@2', '!2'],
      { html: { inStrings: true } },
    ],
    ['x = "<p translate>a</p>"', []],
  ],
  typescript: [
    [
      '@C({ t: _("a") }) class A<T> { constructor(@I() private x = <T>i!._("b" as const)) {} }; enum E { A = _("c") }',
      [...'abc'],
    ],
    ['const p: JSX.Element = <p>{_<string>("a")}</p>', ['a']],
  ],
  html: [
    [
      '<h1 translate>a &amp; <b>b</b>&nbsp;</h1><p translate="no">x</p><P TRANSLATE=yes>c<p>x',
      ['a &amp; <b>b</b>&nbsp;', 'c'],
    ],
    [
      '<p translate translate-plural="b&lt;" translate-context=c translate-comment=\'d\'>a</p>',
      ['c|a/b&lt; #d'],
    ],
    [
      '<!doctype html><title translate>a</title><template><p translate>b</p></template><noscript><i translate>c</i></noscript><svg><text translate>d</text></svg>',
      [...'abcd'],
    ],
    [
      '<div></div><tr><td translate>a</td><td translate>b</td></tr><select><option translate>c<option translate>d</select><!-- <p translate>x</p> --><script>"<p translate>x</p>"</script>',
      [...'abcd'],
    ],
    [
      '<a {% if a > 1 %}translate{% endif %} title="{{ _("a") }}">b {{ c }}</a>{# <p translate>x</p> #}',
      ['b {{ c }}', 'a'],
    ],
    ['<p translate>a</p>{{ ::b && c }}', ['a'], { html: { nunjucks: false } }],
    ['<!-- Translators: x -->\n<p translate>a</p>\n<p translate> </p>', ['a@2 #Translators: x', '!3']],
    ['<!-- Translators: x -->\n{{ _("a") }}', ['a@2 #Translators: x']],
    ['<p translate>\n  a\n    b\n</p>', ['a\nb']],
    [
      '{{ _("a ") }}<script>_("b ")</script>',
      ['a ', 'b'],
      { html: { scripts: true }, javascript: { trim: true } },
    ],
    ['<p translate>\n  a\n    b\n</p>', ['  a\n    b'], { html: { keepIndentation: true } }],
    ['<p translate>\n  a\n    b\n</p>', [' a b '], { html: { trim: false, replaceNewlines: ' ' } }],
    [
      '<t>a</t><p id=i>b</p><p class="x k">c</p><p class=kk>x</p><p data-t="on" n=e>d</p><p data-t>x</p><ul><li>f<b>x</b></li></ul><li>x</li><nav><p><i>g</i></p></nav>',
      ['a', 'b', 'c', 'd/e', 'f<b>x</b>', 'g'],
      { html: { elements: 't, #i, p.k, [data-t="on"], ul > li, nav i', plural: 'n' } },
    ],
    [
      '<img alt="a &amp; b"\n title=c><img alt=""><p title="x">',
      ['a &amp; b', 'c@2'],
      { html: { attributes: { img: ['alt', 'title'] } } },
    ],
    [
      '<script>\nvar d = {{ d | dump }}; _("a"); _("b {{ c }}")</script>\n<a onclick="_(&quot;d&quot;); return false"></a><script type="application/json">{"a": 1}</script>',
      ['a@2', 'd@3', '!2'],
      { html: { scripts: true, scriptAttributes: ['onclick'] } },
    ],
    ['<script>_("x")</script><script type="text/x-template"><p translate>a</p></script>', ['a']],
  ],
}

const SYNTAX_ERRORS = {
  nunjucks: [
    '\n{{ _("a" }}',
    '\n{% if x %}',
    '\n{% endif %}',
    '\n{% else %}',
    '\n{% custom _("a" %}',
    '\n{% custom',
    '{% md %}\n{{ 1 + }}{% endmd %}',
  ],
  swig: ['\n{{ "a"| }}', '\n{% for x in y %}'],
  handlebars: ['\n{{_ "a}}', '\n{{#if x}}{{/for}}', '\n{{#if x}}', '\n{{!-- x'],
  javascript: ['\n_("a"'],
  typescript: ['let a: T = <p>b</p>\nlet = = 1'],
  html: ['\n{{ _("a" }}', '<p>\n<script>_("a"</script>'],
}

for (const [language, cases] of Object.entries(CASES)) {
  describe(`extraction from ${language}`, () => {
    for (const [source, expected, options] of cases) {
      it(JSON.stringify(source), () => expect(found(source, { language, ...options })).to.eql(expected))
    }
    for (const source of SYNTAX_ERRORS[language]) {
      it(`fails at ${JSON.stringify(source)}`, () => {
        const error = thrownBy(() => found(source, { language, html: { scripts: true } }, 'some.file'))
        expect(error).to.include({ name: 'TemplateError', fileName: 'some.file', lineNumber: 2 })
      })
    }
  })
}

describe('Parser', () => {
  it('gives messages by key, whatever they are called, and keeps nothing for the next text', () => {
    const parser = new Parser()
    const messages = parser.parse(
      '{{ _("constructor") }}{{ _("__proto__") }}{{ _("404") }}\n{{ npgettext("c", "a", "b", n) }}',
    )
    expect(Object.entries(messages)).to.eql([
      ['404', { msgid: '404', line: [1] }],
      ['constructor', { msgid: 'constructor', line: [1] }],
      ['__proto__', { msgid: '__proto__', line: [1] }],
      ['c\u0004a', { msgid: 'a', msgctxt: 'c', plural: 'b', msgid_plural: 'b', line: [2] }],
    ])
    expect(parser.parse('{{ constructor("a") }}{{ toString("a") }}')).to.eql({})
  })

  it('takes a keywordSpec in each form, in place of the defaults', () => {
    const parser = new Parser({ language: { msgid: 1 }, n: [0, 1], p: ['msgctxt', 'msgid'] })
    expect(parser.keywordSpec).to.eql({
      language: { msgid: 1 },
      n: { msgid: 0, msgid_plural: 1 },
      p: { msgctxt: 0, msgid: 1 },
    })
    expect(
      parser.parse('{{ language(1, "a") }}{{ n("b", "c") }}{{ p("d", "e") }}{{ _("x") }}'),
    ).to.have.all.keys('a', 'b', 'd\u0004e')
  })

  it('chooses the language by extension, in any case', () => {
    const sources = {
      'a.HBS': '{{_ "a"}}',
      'a.swig': '{{ !x||_("a") }}',
      'a.mjs': '_("a")',
      'a.tsx': '_("a" as T)',
      'a.htm': '<p translate>a',
      'a.txt': '{{ _("a") }}',
    }
    for (const [path, source] of Object.entries(sources)) expect(found(source, {}, path), path).to.eql(['a'])
  })

  it('locates a warning', () => {
    const warnings = []
    new Parser({ onWarning: (warning) => warnings.push(warning) }).parse('\n{{ _(x) }}', 'a.njk')
    expect(warnings[0]).to.include({ fileName: 'a.njk', lineNumber: 2, column: 6 })
    expect(warnings[0].message).to.match(/^a\.njk:2: warning: the msgid of _ is not a literal/)
  })

  it("takes a user's parser", () => {
    const parse = (text, { keywordSpec }) => ({
      [`c\u0004${text.trim()}`]: { line: [2], plural: Object.keys(keywordSpec)[0] },
    })
    Parser.register('lines', { parse }, ['.lines'])
    expect([found('\na', {}, 'x.lines'), found('\na', { language: 'lines' })]).to.eql([
      ['c|a/_@2'],
      ['c|a/_@2'],
    ])
  })

  it('refuses wrong options', () => {
    expect(() => new Parser({ langauge: 'html' })).to.throw('Did you mean "language"')
    expect(() => new Parser({ language: 'swag' })).to.throw('Did you mean "swig"')
    expect(() => new Parser({ trim: false })).to.throw('write html.trim')
    expect(() => new Parser({ javascript: { trim: 'yes' } })).to.throw('javascript.trim')
    expect(() => new Parser({ t: { msgid_plural: 1 } })).to.throw('the keyword "t"')
    for (const keyword of ['t:0', 't:1,1', 't:1,2,3', 't:1c', 't:x'])
      expect(() => new Parser({ keyword })).to.throw('no keyword spec')
    expect(() => found('<p>', { language: 'html', html: { elements: 'p:not(.x)' } })).to.throw('character 2')
  })
})

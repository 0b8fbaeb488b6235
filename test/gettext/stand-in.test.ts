import { expect } from 'chai'
import Handlebars from '../../src/gettext-handlebars.js'
import Nunjucks from '../../src/gettext-nunjucks.js'
import Swig from '../../src/gettext-swig.js'
import { thrownBy } from '../support/engines.js'

const inParentheses = (name: string, ...args: string[]) => `{{ ${name}(${args.map((arg) => `"${arg}"`)}) }}`
const asHelper = (name: string, ...args: string[]) => `{{${name} "${args.join('" "')}"}}`

for (const [name, Parser, call, ownSyntax] of [
  ['gettext-nunjucks', Nunjucks, inParentheses, '{% trans %}a{% endtrans %}'],
  ['gettext-handlebars', Handlebars, asHelper, '{{#if x}}{{link title=(_ "a")}}{{/if}}'],
  ['gettext-swig', Swig, inParentheses, '{% if !x && y %}{{ _("a") }}{% endif %}'],
] as const) {
  describe(`the stand-in for ${name}`, () => {
    const statics = { ...Parser }
    afterEach(() => Object.assign(Parser, statics))

    it('reads its own language, with or without new', () => {
      for (const parser of [new Parser(), Parser(), Parser(null)]) {
        expect(parser).to.be.instanceOf(Parser)
        expect(parser.parse(ownSyntax)).to.eql({ a: { msgid: 'a', line: [1] } })
      }
    })

    it('gives each message under its messageToKey, where an empty context is none', () => {
      const template = [call('_', 'a'), call('npgettext', 'c', 'a', 'b'), call('pgettext', '', 'a')].join(
        '\n',
      )
      expect(Parser.contextDelimiter).to.equal('\u0004')
      expect(Parser().parse(template)).to.eql({
        [Parser.messageToKey('a', '')]: { msgid: 'a', line: [1, 3] },
        [Parser.messageToKey('a', 'c')]: {
          msgid: 'a',
          msgctxt: 'c',
          msgid_plural: 'b',
          plural: 'b',
          line: [2],
        },
      })
    })

    it('takes each form of a keywordSpec, and a keyword that is named like an option', () => {
      const parser = Parser({
        language: [2, 1],
        p: ['msgctxt', 'msgid'],
        d: Object.assign([], { 1: 'msgid' }),
      })
      expect(parser.keywordSpec).to.eql({
        language: { msgid: 2, msgid_plural: 1 },
        p: { msgctxt: 0, msgid: 1 },
        d: { msgid: 1 },
      })
      expect(parser.parse(call('language', 'x', 'b', 'a') + call('_', 'y'))).to.have.all.keys('a')
      expect(Parser({}).parse(call('_', 'a'))).to.eql({})
      expect(() => Parser({ t: ['msgctxt'] })).to.throw('the keyword "t"')
    })

    it('follows changes to its members, which the other stand-ins do not see', () => {
      Parser.keywordSpec = { ...Parser.keywordSpec, t: [0] }
      Parser.contextDelimiter = '|'
      const parser = Parser()
      parser.keywordSpec.u = { msgid: 0 }
      const template = call('t', 'a') + call('u', 'b') + call('pgettext', 'c', 'd')
      expect(parser.parse(template)).to.have.all.keys('a', 'b', 'c|d')
      Parser.messageToKey = (msgid) => msgid.toUpperCase()
      expect(parser.parse(template)).to.have.all.keys('A', 'B', 'D')
      expect([Nunjucks, Handlebars, Swig].filter(({ keywordSpec }) => 't' in keywordSpec)).to.eql([Parser])
    })

    it('throws at a second plural for one message', () => {
      const error = thrownBy(() =>
        Parser().parse(`${call('ngettext', 'a', 'b')}\n${call('ngettext', 'a', 'c')}`),
      )
      expect(error).to.include({ name: 'TemplateError', lineNumber: 2 })
      expect(error.message).to.contain('"a" has two plurals, "b" and "c"')
    })

    it('warns of a message that is not literal', () => {
      const { warn } = console
      const printed: string[] = []
      console.warn = (line) => printed.push(line)
      try {
        expect(Parser().parse(call('_', 'title').replaceAll('"', ''))).to.eql({})
      } finally {
        console.warn = warn
      }
      expect(printed.join()).to.contain('the msgid of _ is not a literal string')
    })
  })
}

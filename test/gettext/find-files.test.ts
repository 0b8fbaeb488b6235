import { expect } from 'chai'
import { join } from 'node:path'
import { Extractor } from '../../src/gettext.js'
import { folderWith } from '../support/streams.js'

describe('Extractor#parseGlob', () => {
  const idsOf = (cwd, patterns, ignore?) =>
    new Extractor({ cwd })
      .parseGlob(patterns, { ignore })
      .messages()
      .map(({ msgid }) => msgid)
      .join(' ')
  const filesIn = (folder) =>
    Object.fromEntries(
      ['a.njk', 'sub/b.njk', 'sub/c.txt'].map((name) => [`${folder}/${name}`, `{{ _("${name.at(-5)}") }}`]),
    )

  for (const name of ['plain', 'site [old]', '[slug]', '[[...all]]', 'Files (x86)', '{a,b}', 'c++ @(1)']) {
    it(`finds and ignores files under the folder ${name}`, () => {
      const root = folderWith({ ...filesIn(name), 's/a.njk': '{{ _("other") }}' })
      const inner = join(root, name)
      for (const [cwd, start] of [
        [root, `${name}/`],
        [root, `./${name}/`],
        [root, `${inner}/`],
        [inner, ''],
        [inner, `${inner}/`],
        [join(inner, 'sub'), '../'],
        [join(root, 's'), `../${name}/`],
        [process.cwd(), `${inner}/`],
      ]) {
        for (const separator of ['/', '\\']) {
          const at = (rest) => (start + rest).replaceAll('/', separator)
          const where = `${at('')} from ${cwd}`
          expect(idsOf(cwd, at('**/*.njk')), where).to.equal('a b')
          expect(idsOf(cwd, at('sub/*.{njk,txt}')), where).to.equal('b c')
          expect(idsOf(cwd, [at('sub'), at('a.njk')]), where).to.equal('a b c')
          expect(idsOf(cwd, at('**/*'), at('sub/*.txt')), where).to.equal('a b')
          expect(idsOf(cwd, [at('**/*'), `!${at('sub/**')}`]), where).to.equal('a')
        }
      }
    })
  }

  it('still takes brackets as a class, and a backslash as an escape', () => {
    const cwd = folderWith({ ...filesIn('x'), ...filesIn('[id]') })
    expect(idsOf(cwd, '[xy]/[a-c].njk')).to.equal('a')
    expect(idsOf(cwd, '\\[id\\]/sub/*')).to.equal('b c')
    expect(idsOf(cwd, '\\[none\\]/*')).to.equal('')
  })

  it('reads a file once that two patterns match', () => {
    const extractor = new Extractor({ cwd: folderWith(filesIn('x')) }).parseGlob(['x/*.njk', '**/a.*'])
    expect(extractor.statistics().files).to.equal(1)
  })
})

import { expect } from 'chai'
import { fallbacksOf, hreflangOf } from '../../src/gettext/render/locale-name.js'
import { loadTranslators } from '../../src/gettext/render/locales.js'
import { folderWith } from '../support/streams.js'

describe('hreflangOf', () => {
  for (const [locale, hreflang] of Object.entries({
    pl: 'pl',
    pt_BR: 'pt-BR',
    'pt_BR.UTF-8': 'pt-BR',
    'de_DE@euro': 'de-DE',
    es_419: 'es-419',
    'sr@latin': 'sr-Latn',
    'sr@Latn': 'sr-Latn',
    'sr_RS.UTF-8@latin': 'sr-Latn-RS',
    'sr_Latn@latin': 'sr-Latn',
    'sr@ijekavianlatin': 'sr-Latn-ijekavsk',
    'uz@cyrillic': 'uz-Cyrl',
    'ks_IN@devanagari': 'ks-Deva-IN',
    'ca_ES@valencia': 'ca-ES-valencia',
    'en@quot': 'en',
    zh_hant_TW: 'zh-Hant-TW',
    'zh-Hans': 'zh-Hans',
  })) {
    it(`spells ${locale} as ${hreflang}`, () => expect(hreflangOf(locale)).to.equal(hreflang))
  }
})

describe('fallbacksOf', () => {
  const known = `ca ca_ES ca@valencia de de_DE de_kids pt pt_BR pt_PT pirate pirate_old
    sr sr_RS sr@latin sr_RS@latin zh zh_CN zh_Hant zh_TW`.split(/\s+/)

  for (const [locale, fallbacks] of Object.entries({
    pt: 'pt',
    'pt-br': 'pt_br pt',
    'pt_BR.UTF-8': 'pt_br pt',
    'de_DE@euro': 'de_de de',
    de_DE_formal: 'de_de de',
    de_kids: 'de_kids de',
    pirate_old: 'pirate_old pirate',
    'ca_ES@valencia': 'ca@valencia ca_es ca',
    sr_RS: 'sr_rs sr',
    'sr@latin': 'sr@latin',
    'sr_RS@latin': 'sr_rs@latin sr@latin',
    'sr-Latn-RS': 'sr_rs@latin sr@latin',
    'sr@ijekavianlatin': 'sr@latin',
    sr_Cyrl: 'sr',
    zh_Hant: 'zh_hant',
    zh_TW: 'zh_tw zh_hant',
    zh_HK: 'zh_hant',
    zh_Hant_CN: 'zh_hant',
    zh_Hans_CN: 'zh_cn zh',
  })) {
    it(`serves ${locale} from ${fallbacks}`, () => {
      expect(fallbacksOf(locale, known).join(' ')).to.equal(fallbacks)
    })
  }
})

describe('catalogs in two scripts', () => {
  const po = (messages: Record<string, string>) =>
    Object.entries(messages)
      .map(([msgid, msgstr]) => `msgid "${msgid}"\nmsgstr "${msgstr}"\n`)
      .join('\n')

  it('leave a message untranslated that only the other script has', () => {
    const folder = folderWith({
      'sr.po': po({ one: 'један', two: 'два', three: 'три' }),
      'sr@latin.po': po({ one: 'jedan', two: 'dva' }),
      'sr_RS@latin.po': po({ one: 'jedan!' }),
    })
    const [, translator] = loadTranslators(folder, 'en', ['sr_RS@latin'])
    const texts = ['one', 'two', 'three'].map((msgid) => translator.translate({ msgid }))
    expect(texts).to.eql(['jedan!', 'dva', undefined])
  })

  for (const [locale, catalog] of [
    ['zh_TW', 'zh'],
    ['zh_Hant', 'zh'],
    ['sr_RS@latin', 'sr_RS'],
  ]) {
    it(`do not let ${catalog} serve ${locale}, and give the remedy`, () => {
      const folder = folderWith({ [`${catalog}.po`]: po({ door: '门' }) })
      expect(() => loadTranslators(folder, 'en', [locale]))
        .to.throw(`no catalog for "${locale}". By its name, ${catalog}.po is in another script`)
        .with.property('message')
        .that.contains(`rename ${catalog}.po to ${locale}.po`)
    })
  }

  it('name the folder of a catalog in LC_MESSAGES', () => {
    const folder = folderWith({ 'zh/LC_MESSAGES/messages.po': po({ door: '门' }) })
    expect(() => loadTranslators(folder, 'en', ['zh_TW'])).to.throw('rename zh to zh_TW if')
  })

  it('give nothing to a locale that needs no catalog', () => {
    const folder = folderWith({ 'zh.po': po({ door: '门' }) })
    expect(loadTranslators(folder, 'en', ['zh_TW'], true)[1].translate({ msgid: 'door' })).to.equal(undefined)
  })

  it('do not let one region stand in for another', () => {
    const folder = folderWith({ 'zh_CN.po': po({ door: '门' }) })
    expect(() => loadTranslators(folder, 'en', ['zh_TW'])).to.throw('has no catalog for "zh_TW"')
  })
})

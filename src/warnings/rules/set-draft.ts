import { placeAt } from '../build/names.js'
import type { RuleDefinition } from '../rule.js'
import { storedAt } from '../values.js'

export const setDraft: RuleDefinition = {
  about: '`{% set draft = true %}` comes too late to keep its page from being published.',
  finishedPage: ({ templates, data }, actingKeys) =>
    (templates[0]?.vocabulary.switches ?? []).flatMap(({ name, value, at }) => {
      if (name !== (value ? 'draft' : 'published')) return []
      const acts = actingKeys.includes('draft')
      // The page says so in its data too, and drafts are being kept.
      if (acts && data.some(({ values }) => storedAt(values, name) === value)) return []
      // Where no page can be a draft, a template that reads it has its own use for the name.
      if (!acts && templates.some(({ vocabulary }) => vocabulary.reads.has(name))) return []
      const option = acts ? '' : ', and set the option frontMatter: true'
      const message = `this page is published all the same. To leave it out, write "${name}: ${value}" in its front matter${option}`
      return { place: placeAt(templates[0], at), message }
    }),
}

import type { Rule } from '../rule.js'
import { whereTyped } from '../values.js'

export const untranslated: Rule = {
  name: 'untranslated',
  about: "A page uses a message that its locale's catalog lacks.",
  isOptIn: true,
  isOneOfMany: true,
  output: (_, facts) =>
    Array.from(facts.untranslated, ([msgid, locale]) => ({
      ...whereTyped([`"${msgid}"`, `'${msgid}'`, msgid.trim().split(/\n|%\(/)[0]], facts),
      message: `${JSON.stringify(msgid)} has no translation in ${locale}. Extract the messages, and translate it`,
    })),
}

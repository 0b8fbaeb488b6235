import type { RuleDefinition } from '../rule.js'

export const untranslated: RuleDefinition = {
  about: "A page uses a message that its locale's catalog lacks.",
  isOptIn: true,
  isOneOfMany: true,
  output: (_, facts) =>
    facts.untranslated.map(({ msgid, locale, call }) => ({
      file: call?.template,
      at: call?.spot ?? { lineno: 0, colno: 0 },
      message: `${JSON.stringify(msgid)} has no translation in ${locale}. Extract the messages, and translate it`,
    })),
}

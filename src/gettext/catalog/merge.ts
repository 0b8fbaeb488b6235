import { bareMessage, keyOf } from '../message.js'
import { createEntry, hasText, isFuzzy, type Entry } from './entry.js'
import { nearMatcher } from './near-match.js'

/** The flags that an extractor sets. Any other is the translator's. */
const isFromSource = (flag: string): boolean => /-format$|^range:/.test(flag)

const FORMER_FORM = /^Former msgstr\[(\d+)\]: (.*)$/

/** A singular that was a plural before takes its forms back from the comments. */
function withFormerForms(old: Entry, msgid_plural: string, pluralCount: number): Entry {
  const found = old.comments.map((comment) => FORMER_FORM.exec(comment))
  if (!found.some(Boolean)) return old
  const formAt = (index: number): string =>
    found.find((match) => Number(match?.[1]) === index)?.[2] ?? old.msgstr[0]
  return {
    ...old,
    msgid_plural,
    msgstr: Array.from({ length: pluralCount }, (_, index) => formAt(index)),
    comments: old.comments.filter((_, line) => !(Number(found[line]?.[1]) < pluralCount)),
    flags: ['fuzzy', ...old.flags],
  }
}

/** The template's message with the translation of `old`, which is the same message or a near one. */
function carryOver(wanted: Entry, known: Entry, pluralCount: number): Entry {
  const isPlural = wanted.msgid_plural !== undefined
  const old =
    isPlural && known.msgid_plural === undefined
      ? withFormerForms(known, wanted.msgid_plural!, pluralCount)
      : known
  const isSameKey = keyOf(wanted) === keyOf(old)
  const isChanged = !isSameKey || wanted.msgid_plural !== old.msgid_plural
  const fuzzy = hasText(old) && (isChanged || isFuzzy(old))
  const keepsForms = isPlural && old.msgid_plural !== undefined && hasText(old)
  // A catalog cannot hold one msgid twice, so forms that have lost their place live on as comments.
  const spareForms =
    isSameKey && !isPlural
      ? old.msgstr.map((form, index) => index && form && `Former msgstr[${index}]: ${form}`)
      : []
  const ownFlags = old.flags.filter((flag) => !isFromSource(flag))
  return createEntry({
    ...wanted,
    msgstr: keepsForms ? old.msgstr : Array<string>(isPlural ? pluralCount : 1).fill(old.msgstr[0] ?? ''),
    comments: [
      ...old.comments,
      ...spareForms.filter((form) => !!form).flatMap((form) => String(form).split('\n')),
    ],
    flags: [...new Set(['fuzzy', ...wanted.flags, ...ownFlags])].slice(fuzzy ? 0 : 1),
    previous: !fuzzy ? undefined : isFuzzy(old) ? old.previous : bareMessage(old),
  })
}

/** The entries of a catalog after it has been brought up to date with a template. */
export function mergeEntries(
  existing: readonly Entry[],
  template: readonly Entry[],
  pluralCount: number,
): Entry[] {
  const rank = (entry: Entry): number => (hasText(entry) ? 2 : 0) + (entry.obsolete ? 0 : 1)
  const byKey = new Map(existing.toSorted((a, b) => rank(a) - rank(b)).map((entry) => [keyOf(entry), entry]))
  let matcher: ((wanted: Entry) => Entry | undefined) | undefined
  const nearestTo = (wanted: Entry): Entry | undefined =>
    (matcher ??= nearMatcher(existing.filter((entry) => entry.msgstr[0])))(wanted)
  const current = template
    .filter((wanted) => !wanted.obsolete)
    .map((wanted) => {
      const old = byKey.get(keyOf(wanted)) ?? nearestTo(wanted) ?? createEntry({ msgid: wanted.msgid })
      return carryOver(wanted, old, pluralCount)
    })
  const live = new Map(current.map((entry) => [keyOf(entry), entry]))
  const vanished = [...new Set(existing.map((entry) => byKey.get(keyOf(entry))!))]
    .filter((entry) => !live.has(keyOf(entry)) && (hasText(entry) || entry.comments.length > 0))
    .map((entry) => createEntry({ ...entry, references: [], extractedComments: [], obsolete: true }))
  const merged = new Map([...current, ...vanished].map((entry) => [keyOf(entry), entry]))
  for (const twin of existing) {
    // Hand edits and git merges leave an obsolete entry beside another of the same message.
    const kept = byKey.get(keyOf(twin)) === twin ? undefined : merged.get(keyOf(twin))
    const forms = twin.msgstr
      .filter((form) => form && !kept?.msgstr.includes(form))
      .map((form) => `Former msgstr: ${form}`)
    kept?.comments.push(...[...twin.comments, ...forms].filter((comment) => !kept.comments.includes(comment)))
  }
  return [...merged.values()]
}

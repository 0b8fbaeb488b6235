// What people write out of habit from JavaScript, Liquid or Django, and what to write here.

/** A pattern for the tag's code before the token that the parser refused, one for the code from it on, and the advice. */
type Habit = [before: RegExp, from: RegExp, advice: string]

const ANY = /^/

/** `?` and `&` are letters to Nunjucks, so such an operator may be the end of the word before the refused one. */
function wordHabit(operator: string, advice: string): Habit[] {
  return [
    [ANY, new RegExp(`^${operator}`), advice],
    [new RegExp(`${operator}[^\\s"']*\\s*$`), ANY, advice],
  ]
}

const HABITS: Habit[] = [
  [/\|$/, /^\|/, 'write "or" for "||"'],
  [ANY, /^!(?!=)/, 'write "not"'],
  [ANY, /^\.\.\./, 'in a call, write "*list" or "**object" for "..."'],
  [/=$/, /^>/, 'a template has no arrow functions: use a macro, or a filter such as "map" or "selectattr"'],
  [ANY, /^=>/, 'a template has no arrow functions: use a macro, or a filter such as "map" or "selectattr"'],
  [/^\s*(el|else)?if\b/, /^=(?!=)/, 'write "==" to compare'],
  [/^\s*set\b[^=]*$/, /^([-+*/~]=|\+\+|--)/, 'write the sum out, as in "set n = n + 1"'],
  [/^\s*else\s+$/, /^if\b/, 'write "elif"'],
  [/\|\s*\w+\s*$/, /^:/, 'the arguments of a filter go in brackets, as in "a | join(b)"'],
  [/\?\.$/, ANY, 'leave out "?.": a member of a missing value is undefined'],
  [ANY, /^\?\./, 'leave out "?": a member of a missing value is undefined'],
  ...wordHabit('&&', 'write "and" for "&&"'),
  [ANY, /^\?\?\S/, 'put a space on each side of "??"'],
  [/\S\?\?\s+$/, ANY, 'put a space on each side of "??"'],
  ...wordHabit('(?<!\\?)\\?(?![?.])', 'write "a if test else b" for "test ? a : b"'),
  ...wordHabit('`', 'a string takes quotes, and "~" joins it to a value'),
]

/** The start of `{{#each a}}`, `{{/each}}`, `{{> a}}`, `{{!-- a --}}`, `{{{a}}}` and `{{ .A }}`, or TeX's `{{a}^2}`. */
const FOREIGN = /^(?:\s*[#/>]|!--|\{|\s*\.[A-Z]|[^\s{}"'][^{}"'\n]*(?:[\w^]\{|\}(?!\})))/

/** Enough to judge by. It also keeps the patterns quick in a huge tag. */
const REACH = 200

/** For a print whose code begins at `start`: how to keep it as text, if it looks like another language's. */
export const adviceOnBraces = (source: string, start: number): string =>
  FOREIGN.test(source.slice(start, start + REACH))
    ? ' (if these braces are meant as text, put them between {% raw %} and {% endraw %})'
    : ''

/** ` (write …)`, or nothing. The code of the tag begins at `start`, and the refused token at `at`. */
export function adviceOnHabit(source: string, start: number, at: number): string {
  const before = source.slice(Math.max(start, at - REACH), at)
  const from = source.slice(at, at + REACH)
  const habit = HABITS.find((patterns) => patterns[0].test(before) && patterns[1].test(from))
  return habit ? ` (${habit[2]})` : ''
}

import { filters as builtIn } from '../../builtins/index.js'
import type { Environment } from '../../engine/environment.js'
import { Fault } from '../../errors/fault.js'
import type { Callable } from '../../runtime/calls/caller.js'
import { isKeywords } from '../../runtime/calls/keywords.js'
import { isTrusted, trust } from '../../runtime/calls/trust.js'
import { isSafe } from '../../runtime/values/safe-string.js'
import { tagKeyOf } from '../../text/tag-key.js'
import { compareIn, languageIn } from '../filters/language.js'
import { offerFilters } from '../filters/offer.js'
import { shown } from '../key-error.js'
import { Selection } from './selection.js'
import { sortPages } from './sort.js'
import { nameOfTag, tagsIn, type Item } from './tags.js'

function pagesIn(filter: string, list: unknown): Item[] {
  if (Array.isArray(list)) return list
  throw new Fault(`${filter} takes a list of pages, not ${shown(list)}`)
}

const tagged = trust((list: unknown, name: unknown) => {
  if (typeof name !== 'string' && typeof name !== 'number' && !isSafe(name))
    throw new Fault(`tagged takes the name of a tag, not ${shown(name)}`)
  const [selection, key] = [Selection.of(list), tagKeyOf(String(name))]
  const make = (): Item[] => tagsIn(pagesIn('tagged', list), selection).get(key)?.pages ?? []
  return selection ? selection.derive(`tagged ${key}`, make) : make()
})

const tagNames = trust(function (this: unknown, list: unknown) {
  const [selection, language] = [Selection.of(list), languageIn(this)]
  const make = (): string[] =>
    Array.from(tagsIn(pagesIn('tagNames', list), selection).values(), nameOfTag).sort(
      (a, b) => compareIn(language, a, b) || (a < b ? -1 : 1),
    )
  return selection ? selection.derive(`tagNames ${language}`, make) : make()
})

const adjacent = trust((list: unknown) => {
  const pages = pagesIn('adjacent', list)
  const index = Selection.of(list)?.indexOfCurrent ?? pages.findIndex((page) => page?.current)
  return { previous: pages[index - 1], next: index < 0 ? undefined : pages[index + 1] }
})

/** What is not the same for every reader: these keys of an entry, the filters that show them, and chance. */
const VARIES = /"(current|content|dump|tojson|urlencode|xmlattr|random)\b/

/** Text, numbers and the like, which name no filter or test of the user's. */
function isPlain(value: unknown, env: Environment | undefined): boolean {
  if (typeof value === 'string')
    return [env?.filters[value], env?.tests[value]].every((code) => !code || isTrusted(code))
  if (Array.isArray(value) || isKeywords(value))
    return Object.values(value).every((one) => Object(one) !== one && isPlain(one, env))
  return Object(value) !== value
}

/** JSON alone would take undefined and NaN for null. */
const keyOf = (parts: unknown[]): string =>
  JSON.stringify(parts, (_, part: unknown) =>
    typeof part === 'string' || Object(part) === part ? part : { is: String(part) },
  )

/** With plain arguments, a built-in filter goes through a list of pages once, though every post asks it to. */
function once(name: string, filter: Callable): Callable {
  return trust(function (this: unknown, ...args: unknown[]) {
    const selection = Array.isArray(args[0]) ? Selection.of(args[0]) : undefined
    if (!selection) return filter.apply(this, args)
    const [rest, env] = [args.slice(1), (this as { env?: Environment } | undefined)?.env]
    const language = filter === sortPages && languageIn(this)
    const key = env && rest.every((arg) => isPlain(arg, env)) && keyOf([name, language, ...rest])
    return key && !VARIES.test(key)
      ? selection.derive(key, () => filter.apply(this, args))
      : filter.apply(this, args)
  })
}

const ONCE = Object.entries({ ...builtIn, sort: sortPages }).map(
  ([name, filter]) => [name, once(name, filter)] as const,
)

export function addListFilters(env: Environment): void {
  offerFilters(env, { tagged, tagNames, adjacent })
  for (const [name, filter] of ONCE) if (env.filters[name] === builtIn[name]) env.filters[name] = filter
}

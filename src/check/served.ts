// The addresses that something else serves: those of the option `ignore`, and those of a host's `_redirects`.
import { unescape } from 'node:querystring'
import { isNegation, picomatch, type Matcher } from '../engine/globs.js'
import type { Reference } from './references.js'

const matcherOf = (globs: string[]): Matcher =>
  globs.length > 0 ? picomatch()(globs, { dot: true }) : () => false

/** As in `gulp.src`, a glob with `!` takes back what the others match, wherever it stands. */
export function ignoring(globs: string[]): (reference: Reference) => boolean {
  const isNamed = matcherOf(globs.filter((glob) => !isNegation(glob)))
  const isTakenBack = matcherOf(globs.filter(isNegation).map((glob) => glob.slice(1)))
  return ({ address, whole, path, hash }) => {
    const forms = [address, whole, `/${path}`, whole + hash, `/${path}${hash}`, hash].filter(Boolean)
    return forms.some((form) => isNamed(form)) && !forms.some((form) => isTakenBack(form))
  }
}

function patternOf(from: string): RegExp {
  const escaped = unescape(from)
    .replace(/\/$/, '')
    .replace(/[$()+.?[\\\]^{|}]/g, '\\$&')
  return new RegExp(
    `^${escaped
      .replace(/:[a-z]\w*/gi, '[^/]+')
      .replace(/\/\*$/, '(/*)?')
      .replace(/\*+/g, '.*')}/?$`,
  )
}

/** Each line is `from to [status]`, and the first that fits a path counts. A status such as 404 serves nothing. */
export function redirecting(text: string): Matcher {
  const rules = text.split(/[\r\n]+/).flatMap((line) => {
    const [from, ...rest] = line
      .replace(/(^|\s)#.*/, '')
      .trim()
      .split(/\s+/)
    if (!from.startsWith('/') || rest.length === 0) return []
    return { pattern: patternOf(from), serves: !rest.some((word) => /^[45]\d\d!?$/.test(word)) }
  })
  return (path) => rules.find(({ pattern }) => pattern.test(path))?.serves ?? false
}

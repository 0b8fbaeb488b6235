// An ESLint rule: no file imports itself by way of others, not even for a type.
import { existsSync, readFileSync } from 'node:fs'
import { dirname, relative, resolve, sep } from 'node:path'

const targetOf = (file, specifier) => resolve(dirname(file), specifier.replace(/\.js$/, '.ts'))
const shown = (file) => relative('', file).replaceAll(sep, '/')

function importsOf(file) {
  const source = existsSync(file) ? readFileSync(file, 'utf8') : ''
  return [...source.matchAll(/(?:from |import\()'(\.[^']+)'/g)].map(([, specifier]) =>
    targetOf(file, specifier),
  )
}

/** The shortest way from one file to another, if there is one. */
function wayFrom(start, goal, imports) {
  const ways = new Map([[start, [start]]])
  for (const [file, way] of ways) {
    if (file === goal) return way
    if (!imports.has(file)) imports.set(file, importsOf(file))
    for (const next of imports.get(file)) if (!ways.has(next)) ways.set(next, [...way, next])
  }
}

export default {
  // Each pattern matches a group of files that call each other because the language that they read is recursive.
  meta: { schema: { type: 'array', items: { type: 'string' } } },
  create({ filename, options, report }) {
    const imports = new Map()
    function check({ source }) {
      if (!source?.value?.startsWith('.')) return
      const ring = wayFrom(targetOf(filename, source.value), filename, imports)?.map(shown)
      if (!ring || options.some((group) => ring.every((file) => new RegExp(group).test(file)))) return
      report({ node: source, message: `This closes a ring of imports: ${ring.join(' > ')}.` })
    }
    return {
      ImportDeclaration: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
      ImportExpression: check,
    }
  },
}

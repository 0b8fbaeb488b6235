import { expect } from 'chai'
import { loadPlugin } from './plugin.js'

export const catalogOf = (messages: Record<string, string>): string =>
  Object.entries({ '': 'Content-Type: text/plain; charset=UTF-8\\n', ...messages })
    .map(([id, text]) => `msgid "${id}"\nmsgstr "${text}"\n`)
    .join('\n')

/** All that a user sees of a build: its pages, its error, and what it prints. */
async function outcomeOf(blog, options) {
  const printed: string[] = []
  const { log, warn } = console
  console.log = console.warn = (text) => void printed.push(text)
  try {
    const { files, pages, error } = await blog.build(options)
    const dependencies = files.map((file) => file.dependencies.toSorted())
    return { pages, dependencies, error: error?.message, printed }
  } finally {
    Object.assign(console, { log, warn })
  }
}

/**
 * Builds a site from `blogWith` with a cache. The function that it gives makes some edits, builds again, checks that
 * against a clean build, and names the pages that were rendered. Its `last` is the outcome of that build.
 */
export async function rebuilder(blog, options = {}) {
  const cache = (await loadPlugin()).createCache()
  const made = new WeakSet()
  const rendered = async (edits, more = {}) => {
    blog.write(edits)
    rendered.last = await outcomeOf(blog, { ...options, ...more, cache })
    expect(rendered.last).to.eql(await outcomeOf(blog, { ...options, ...more }))
    const names = Object.keys(rendered.last.pages).filter((name) => {
      const { read } = cache.pages.get(blog.at(name))
      return !made.has(read) && made.add(read)
    })
    return names.sort().join(' ').replaceAll('.html', '')
  }
  rendered.last = undefined
  await rendered({})
  return rendered
}

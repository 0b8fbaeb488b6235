import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join, sep } from 'node:path'
import { loadPlugin } from './plugin.js'
import { folderWith, page, run, writeFiles } from './streams.js'

/** A site on disk. A name that starts with `/` is a template, and any other a file in `pages/`. */
export function blogWith(files, options = {}) {
  const root = folderWith({ 'templates/.keep': '' })
  const at = (name: string) => join(root, name.startsWith('/') ? 'templates' : 'pages', name)
  const write = (edits) => {
    for (const [name, text] of Object.entries(edits)) writeFiles('', { [at(name)]: text })
  }
  write(files)
  function readSources() {
    const names = readdirSync(at(''), { recursive: true, encoding: 'utf8' }).filter((name) =>
      /\.(md|markdown|njk)$|_data/.test(name),
    )
    return names
      .reverse()
      .map((name) => page(readFileSync(at(name)), { base: at(''), at: name, stat: statSync(at(name)) }))
  }
  async function build(more = {}, sources = readSources()) {
    const { render } = await loadPlugin()
    const { files, error } = await run(render({ path: at('/'), ...options, ...more }), sources)
    const pages = Object.fromEntries(
      files.map((file) => [file.relative.replaceAll(sep, '/'), file.contents.toString()]),
    )
    return { files, pages, error }
  }
  return { root, at, write, build }
}

export async function pagesOf(files, options) {
  const { pages, error } = await blogWith(files, options).build()
  if (error) throw error
  return pages
}

/** The first line of the error that a site fails with, as `a.md:2:1: reason`. */
export async function faultOf(files, options): Promise<string> {
  const blog = blogWith(files, options)
  const { error } = await blog.build()
  return error?.message
    .split('\n')[0]
    .replaceAll(blog.at('') + sep, '')
    .replaceAll(blog.at('/'), '/')
}

export const front = (keys: string, body = '') => `---\n${keys}\n---\n${body}`

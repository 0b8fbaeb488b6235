import { extname } from 'node:path'
import { messageOf } from '../../errors/fault.js'
import { keyError, shown } from '../key-error.js'
import { pathUnder } from '../output-paths.js'
import type { Document, Output } from '../stages.js'
import type { Snippets } from './snippets.js'

/** The absolute path that a page's `permalink` gives, if it has one. */
export async function permalinkOf(
  snippets: Snippets,
  document: Document,
  output: Output,
  permalink: unknown,
): Promise<string | undefined> {
  if (permalink === undefined || permalink === null) return undefined
  const refuse = (reason: string): Error => keyError(document, 'permalink', reason)
  if (typeof permalink !== 'string') {
    const hint = typeof permalink === 'object' ? '. In YAML, put a template in quotes' : ''
    throw refuse(`"permalink" must be a path such as "/blog/first/", not ${shown(permalink)}${hint}`)
  }
  const path = (await snippets.text(document, output, 'permalink', permalink)).trim()
  if (path === '') throw refuse('this permalink gives an empty path')
  if (/^\w+:\/\/|[?#\n]/.test(path))
    throw refuse(
      `a permalink is a path in the output folder, with no host, "?", "#" or line break, but this gives ${shown(path)}`,
    )
  try {
    return pathUnder(
      document.source.base,
      path.replace(/^\/+/, '') || '.',
      `index${extname(output.path) || '.html'}`,
      'the permalink',
    )
  } catch (thrown) {
    throw refuse(messageOf(thrown))
  }
}

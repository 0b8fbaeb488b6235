// Markdown's HTML in the store. No code of the user's may take part in it.
import type { Store } from '../../store/store.js'
import { lazyPackage } from '../../text/lazy.js'
import type { MarkdownOptions } from '../options.js'
import type { Converted } from './dialect.js'

export type StoredHtml = (text: string, isBlock: boolean, convert: () => Converted) => Converted

/** In most texts markdown-it's own HTML is the finished one, and is then stored once. */
type Stored = Omit<Converted, 'html'> & { html: string | undefined }

const versionOf = (name: string): string => lazyPackage<{ version: string }>(`${name}/package.json`)().version

export function storedHtml(store: Store, options: MarkdownOptions, mostTokens: number): StoredHtml {
  const versions = ['markdown-it', 'github-slugger'].map(versionOf)
  const settings = JSON.stringify([options, mostTokens, versions])
  return (text, isBlock, convert) => {
    const key = store.keyOf(`markdown ${isBlock} ${settings}`, text)
    const known = store.find(key, (stored: Stored) => ({ ...stored, html: stored.html ?? stored.raw!.html }))
    if (known) return known
    const made = convert()
    store.keep(key, text.length, describer(made))
    return made
  }
}

function describer(made: Converted): () => Stored {
  return () => ({ ...made, html: made.html === made.raw?.html ? undefined : made.html })
}

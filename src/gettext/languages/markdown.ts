import { MarkdownShield } from '../../engine/markdown-shield.js'
import { parserWith, plainParser, type Parser } from '../../text/markdown-it.js'
import type { Scan } from '../extract/scan.js'
import { nunjucks } from './nunjucks.js'

/** By their options, so that plugins are set up once and not for each page. */
const parsers = new WeakMap<object, Parser>()

/** A Markdown page is a template behind the same shield as when it is rendered. */
export function markdown(scan: Scan): void {
  const { markdown: option, envOptions } = scan.options
  const options = (typeof option === 'object' && option) || undefined
  const parser = (): Parser => {
    if (!options) return plainParser()
    if (!parsers.has(options)) parsers.set(options, parserWith(options))
    return parsers.get(options)!
  }
  nunjucks(scan, option === false ? undefined : new MarkdownShield(envOptions?.tags, parser, options))
}

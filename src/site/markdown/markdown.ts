import type { Environment } from '../../engine/environment.js'
import { Fault } from '../../errors/fault.js'
import { after, isAsyncFunction } from '../../runtime/async/promises.js'
import { trust } from '../../runtime/calls/trust.js'
import type { Context } from '../../runtime/templates/context.js'
import { isSafe, SafeString } from '../../runtime/values/safe-string.js'
import { CallExtension } from '../../syntax/nodes.js'
import type { Extension, Parser } from '../../syntax/parser.js'
import { offerFilters } from '../filters/offer.js'
import { shown } from '../key-error.js'
import type { Awaitable } from '../options.js'
import { draftIn } from '../render.js'
import type { Document } from '../stages.js'
import { callOption } from '../user-options.js'
import { CodeMask } from './code.js'
import { commonMark } from './commonmark.js'
import { escapedOnce } from './escape-once.js'
import { dropIndent, withoutIndent } from './indent.js'

type Convert = (text: string) => Awaitable<string>

const EXTENSION = 'gulp-njk markdown'
const MARKDOWN_FILE = /\.(md|markdown)$/i

function checked(convert: Convert): Convert {
  return (text) =>
    after(
      callOption('markdown', () => convert(text)),
      (html: unknown) => {
        if (typeof html === 'string' || isSafe(html)) return String(html)
        throw new Fault(`the option "markdown" must return HTML as text, not ${shown(html)}`)
      },
    )
}

const safe = (html: Awaitable<string>): Awaitable<SafeString> => after(html, (text) => new SafeString(text))

function filterFor(convert: Convert): (value: unknown) => unknown {
  return (value) => {
    if (Object(value) === value && !isSafe(value)) throw new Fault(`markdown takes text, not ${shown(value)}`)
    return safe(convert(String(value ?? '')))
  }
}

/** A cache knows a trusted filter by its identity, so every stream has the same one. */
const commonMarkFilter = trust(filterFor(commonMark))

const parseTag = trust((given: unknown) => {
  const parser = given as Parser
  parser.advanceAfterBlockEnd(parser.nextToken()!.value)
  const body = parser.parseBody('endmarkdown')
  dropIndent(body)
  return new CallExtension(EXTENSION, 'run', null, [body])
})

/** The Markdown of one stream: its pages, the filter and the tag. */
export class Markdown {
  private readonly convert: Convert
  private readonly mask: CodeMask
  /** What the engine reads in place of a page with tags in its code. The template keeps the text that errors show. */
  private readonly masked = new Map<string, string>()
  /** With `pages`, a page's text comes twice: for itself, and as its `content`. */
  private readonly converted: WeakMap<Document, [text: string, html: string]> | undefined

  constructor(option: true | Convert, env: Environment, comesTwice: boolean) {
    this.convert = option === true ? commonMark : checked(option)
    this.mask = new CodeMask(env.opts.tags)
    this.converted = comesTwice ? new WeakMap() : undefined
    if (isAsyncFunction(option)) env.opts.async = true
    offerFilters(env, { markdown: option === true ? commonMarkFilter : filterFor(this.convert) })
    env.removeExtension(EXTENSION)
    const isTagTaken = env.extensionsList.some(({ tags }) => tags?.includes('markdown'))
    env.addExtension(EXTENSION, {
      tags: isTagTaken ? [] : ['markdown'],
      parse: parseTag as Extension['parse'],
      preprocess: (text: string) => this.masked.get(text) ?? text,
      run: (context: Context, body: () => Awaitable<string>) =>
        safe(after(body(), (text) => this.html(text, context))),
    })
    // It knows a page by its text, so it must see that before any extension of the user's rewrites it.
    env.extensionsList.unshift(env.extensionsList.pop()!)
  }

  /** Marks a Markdown file as one, and keeps its code as typed. */
  prepare(document: Document): void {
    const { source, template } = document
    document.isMarkdown = MARKDOWN_FILE.test(source.path) || MARKDOWN_FILE.test(source.origin)
    if (!document.isMarkdown) return
    const body = source.text.slice(template.bodyStart)
    const hidden = this.mask.hide(body)
    if (hidden !== body) this.masked.set(body, hidden)
  }

  /** Rendered text, with the tags in its code as they were typed. */
  asTyped(text: string): string {
    return this.masked.size > 0 ? this.mask.reveal(text) : text
  }

  /** The HTML of a page's rendered text. */
  page(text: string, context: Context, document: Document): Awaitable<string> {
    const known = this.converted?.get(document)
    if (known?.[0] === text) return (this.noteUse(context), known[1])
    return after(this.html(text, context), (html) => (this.converted?.set(document, [text, html]), html))
  }

  /** A block of one line, such as a title, would be spoilt as a paragraph. */
  block(text: string, context: Context): Awaitable<string> {
    return text.includes('\n') ? this.html(withoutIndent(text), context) : text
  }

  private noteUse(context: Context): void {
    if (this.convert !== commonMark) context.render.settings.observer?.userCode?.()
  }

  private html(rendered: string, context: Context): Awaitable<string> {
    this.noteUse(context)
    const text = this.asTyped(rendered)
    const draft = draftIn(context)
    if (!draft || !context.env.opts.autoescape) return this.convert(text)
    const templates = (): string[] => [draft.document.source.text, ...draft.reads.sources()]
    return after(this.convert(text), (html) => escapedOnce(html, text, templates))
  }
}

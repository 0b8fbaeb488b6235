import { Template } from '../../engine/environment.js'
import { messageOf } from '../../errors/fault.js'
import { TemplateError } from '../../errors/template-error.js'
import { after, settle } from '../../runtime/async/promises.js'
import { trust } from '../../runtime/calls/trust.js'
import type { Steps } from '../../runtime/program.js'
import { USUAL, type Delimiters } from '../../syntax/delimiters.js'
import { draftOf } from '../draft.js'
import { keyError } from '../key-error.js'
import type { Awaitable } from '../options.js'
import { dependenciesOf, renderText } from '../render.js'
import type { Site } from '../site.js'
import type { Document, Output } from '../stages.js'

/** Runs the template code that a page has in its data. A fault in it is an error at its key. */
export class Snippets {
  /** A folder's `permalink` is compiled once for all its pages. */
  private readonly templates = new Map<string, Template>()

  constructor(private readonly site: Site) {}

  /** The text of a template, which is no HTML and so is not escaped. */
  *text(document: Document, output: Output, key: string, source: string): Steps<string> {
    const openers = (['blockStart', 'variableStart', 'commentStart'] as const).map((name) =>
      this.delimiter(name),
    )
    if (!openers.some((opener) => source.includes(opener))) return source
    const unescaped = this.tag('autoescape false') + source + this.tag('endautoescape')
    return yield* this.run(document, output, key, unescaped, (text) => text)
  }

  *value(document: Document, output: Output, key: string, expression: string): Steps<unknown> {
    let value: unknown
    const data = { ...output.data, __take: trust((given: unknown) => void (value = given)) }
    const source = this.tag(`set __value = ${expression}`) + this.tag('set __value = __take(__value)')
    return yield* this.run(document, { ...output, data }, key, source, () =>
      this.site.isolation.detach(value),
    )
  }

  private delimiter(name: keyof Delimiters): string {
    return this.site.env.opts.tags?.[name] || USUAL[name]
  }

  private tag(code: string): string {
    return `${this.delimiter('blockStart')} ${code} ${this.delimiter('blockEnd')}`
  }

  private *run<Result>(
    document: Document,
    output: Output,
    key: string,
    source: string,
    resultOf: (text: string) => Result,
  ): Steps<Result> {
    const { env, isolation } = this.site
    const template = this.templates.get(source) ?? new Template(source, env)
    this.templates.set(source, template)
    const draft = { ...draftOf(this.site, { ...document, template }, output), frame: undefined }
    const render = (): Awaitable<Result> => isolation.run(() => after(renderText(draft, isolation), resultOf))
    try {
      const result = yield* settle(output.listing!.serve(draft, render))
      document.files = dependenciesOf(draft)
      return result
    } catch (cause) {
      if (cause instanceof TemplateError && cause.fileName !== undefined) throw cause
      const reason = cause instanceof TemplateError ? cause.reason : messageOf(cause)
      throw Object.assign(keyError(document, key, `${key}: ${reason}`), { cause })
    }
  }
}

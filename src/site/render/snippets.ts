import { parseTemplate } from '../../engine/build-program.js'
import { Template } from '../../engine/environment.js'
import { messageOf } from '../../errors/fault.js'
import { TemplateError } from '../../errors/template-error.js'
import { after } from '../../runtime/async/promises.js'
import { trust } from '../../runtime/calls/trust.js'
import type { Inspector, Steps } from '../../runtime/program.js'
import { delimiterOf, type Delimiters } from '../../syntax/delimiters.js'
import * as N from '../../syntax/nodes.js'
import { jobOf } from './job.js'
import { keyError } from '../key-error.js'
import type { Awaitable } from '../options.js'
import { declaredFor, dependenciesOf, renderText, run } from './render.js'
import type { Document, Job, Output, Surroundings } from '../stages.js'

const ADDRESS_KEYS: unknown[] = ['url', 'output', 'root']

/** Runs the template code that a page has in its data. A fault in it is an error at its key. */
export class Snippets {
  /** A folder's `permalink` is compiled once for all its pages. */
  private readonly templates = new Map<string, Template>()
  private readonly addressReaders = new Map<string, boolean>()

  constructor(private readonly siteOf: () => Surroundings) {}

  private get site(): Surroundings {
    return this.siteOf()
  }

  /** The text of a template, which is no HTML and so is not escaped. `inspector` hears of its undefined values. */
  *text(
    document: Document,
    output: Output,
    key: string,
    source: string,
    inspector?: Inspector,
  ): Steps<string> {
    if (!this.hasTag(source)) return source
    return yield* this.run(document, output, key, source, (job) => {
      job.reads.inspector = inspector
      return after(renderText(job), ({ text }) => text)
    })
  }

  /** Whether a template that `text` was given reads `file.url` or its like. */
  readsAddress(source: string): boolean {
    const template = this.templates.get(source)
    if (template && !this.addressReaders.has(source)) {
      const lookups = parseTemplate(template).findAll(N.LookupVal)
      const keys = lookups.filter(({ target }) => N.isName(target, 'file')).map(N.constantKey)
      this.addressReaders.set(
        source,
        keys.some((key) => ADDRESS_KEYS.includes(key)),
      )
    }
    return this.addressReaders.get(source) ?? false
  }

  private hasTag(text: string): boolean {
    return (['blockStart', 'variableStart', 'commentStart'] as const).some((name) =>
      text.includes(this.delimiter(name)),
    )
  }

  value(document: Document, output: Output, key: string, expression: string): Steps<unknown> {
    let value: unknown
    const data = { ...output.data, __take: trust((given: unknown) => void (value = given)) }
    const source = this.tag(`set __value = ${expression}`) + this.tag('set __value = __take(__value)')
    return this.run(document, { ...output, data }, key, source, (job) =>
      after(renderText(job), () => job.isolation.detach(value)),
    )
  }

  delimiter(name: keyof Delimiters): string {
    return delimiterOf(this.site.env.opts.tags, name)
  }

  private tag(code: string): string {
    return `${this.delimiter('blockStart')} ${code} ${this.delimiter('blockEnd')}`
  }

  private *run<Result>(
    document: Document,
    output: Output,
    key: string,
    source: string,
    work: (job: Job) => Awaitable<Result>,
  ): Steps<Result> {
    const { env, memory } = this.site
    const template = this.templates.get(source) ?? new Template(source, env)
    this.templates.set(source, template)
    const job: Job = {
      ...jobOf(this.site, document, output, template),
      frame: undefined,
      type: 'text',
      isSnippet: true,
    }
    try {
      const result = yield* run(job, () => work(job))
      Object.assign(output.used!, { files: dependenciesOf(job), declared: declaredFor(job) })
      memory?.noteReads(job)
      return result
    } catch (cause) {
      if (cause instanceof TemplateError && cause.fileName !== undefined) throw cause
      const reason = cause instanceof TemplateError ? cause.reason : messageOf(cause)
      const subject = output.paging ? `${key}, for ${output.labels!.at(-1)}` : key
      const chain = cause instanceof TemplateError ? cause.chain.filter(({ fileName }) => fileName) : []
      throw Object.assign(keyError(document, key, `${subject}: ${reason}`), { cause, chain }).restate()
    }
  }
}

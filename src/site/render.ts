import { merge, mergesObjects } from '../data/context/merge.js'
import type { Isolation } from '../data/isolation/isolation.js'
import { Fault } from '../errors/fault.js'
import type { Program } from '../runtime/program.js'
import type { Context } from '../runtime/templates/context.js'
import { holdsHtml } from '../text/output-types.js'
import { aligned } from '../runtime/tracing/alignment.js'
import { Tracer } from '../runtime/tracing/tracer.js'
import type { Mapped } from '../text/text-map.js'
import type { Reporter } from '../warnings/reporter.js'
import { Inspection } from '../warnings/inspection.js'
import { escapingOf } from './escaping/escaping.js'
import { whenIdle } from './idle.js'
import type { Awaitable } from './options.js'
import { dataFinder, withRecord } from './records.js'
import type { Job, Page } from './stages.js'
import { variablesForRules } from './warn.js'

/** The page that a filter or a tag has been called for. There is none in a template that users' code renders. */
export function jobIn(context: Context | undefined): Job | undefined {
  return (context?.render?.settings as { job?: Job } | undefined)?.job
}

/** Every render goes through here: a page with its Markdown and layout, its `content`, and its `permalink`. */
export function renderText(job: Job, guard: Isolation): Mapped | Promise<Mapped> {
  const { document, variables, ambient, reads, frame } = job
  const { escaper, finish } = escapingOf(job.type)
  const { opts, isMapped } = document.template.env
  const tracer = (job.tracer = new Tracer(isMapped))
  const finished = (text: string): Mapped =>
    aligned({ text, map: tracer.take(text) }, finish?.(text, !!opts.autoescape) ?? text)
  let failWait: ((reason: unknown) => void) | undefined
  const settings = {
    job,
    around: frame && ((program: Program) => frame(program, job)),
    ambient,
    guard,
    escaper,
    tracer,
    base: document.source.base,
    observer: reads,
    onWait: (fail: typeof failWait) => (failWait = fail),
  }
  const rethrow = (thrown: unknown): never => {
    throw withRecord(thrown, job)
  }
  let text: string | Promise<string>
  try {
    text = document.template.renderFrom(variables.afresh(), settings)
  } catch (thrown) {
    return rethrow(thrown)
  }
  if (typeof text === 'string') return finished(text)
  const giveUp = (): void =>
    failWait?.(new Fault('this never finished: a callback was not called, or a promise never settled'))
  return text.then(finished, rethrow).finally(whenIdle(giveUp))
}

/** The files that a page was made from: `read` by its render, or behind the variables that it `asked` for. */
export function dependenciesOf(
  { document, variables, reads }: Job,
  read = reads.paths(),
  asked = variables.asked,
): string[] {
  const lacking = variables.filesLacking(asked, document.template.env.globals)
  return [...new Set(read.concat(variables.filesOf(asked), lacking, document.files))]
}

export const declaredFor = ({ document, reads }: Job): string[] => [
  ...new Set(document.declared.concat(reads.declared)),
]

function dataForPlugins({ document, output }: Job): Pick<Page, 'frontMatter' | 'derived'> {
  const { frontMatter, commonFrontMatter } = document
  const { computed, edition } = output
  return {
    frontMatter: commonFrontMatter
      ? (merge(commonFrontMatter, frontMatter, mergesObjects) as object)
      : frontMatter,
    derived: edition ? { ...computed, locale: edition.locale } : computed,
  }
}

export function pageOf(
  job: Job,
  { text, map, faults, templates }: Pick<Page, 'text' | 'map' | 'faults' | 'templates'>,
  read?: string[],
  asked = job.variables.asked,
): Page {
  const { source } = job.document
  const { path, labels, listing, paging } = job.output
  const dependencies = dependenciesOf(job, read, asked)
  const listChangedAt = paging || asked.has('pages') ? listing?.changedAt : undefined
  return {
    source,
    path,
    text,
    map,
    placeInData: map && dataFinder(job.variables, asked),
    faults,
    templates,
    warnings: [],
    dependencies,
    declared: declaredFor(job),
    ...dataForPlugins(job),
    listChangedAt,
    prefix: job.site?.prefix,
    isOneOfMany: !!labels,
  }
}

const hasListedOldIds = ({ listedIds }: Job): boolean =>
  [...(listedIds ?? [])].some(([old, id]) => old !== id)

export async function renderJob(
  job: Job,
  isolation: Isolation,
  reporter: Reporter | undefined,
): Promise<Page> {
  const { document, output, reads } = job
  let inspection: Inspection | undefined
  const render = (): Awaitable<Mapped> =>
    isolation.run(() => {
      inspection =
        reporter &&
        new Inspection(reporter, document.template, document.source.base, output.path, reads.lookups)
      reads.inspector = reads.inspection = inspection
      return renderText(job, isolation)
    })
  const serve = (): Awaitable<Mapped> => (output.listing ? output.listing.serve(job, render) : render())
  let page = await serve()
  if (hasListedOldIds(job)) page = await serve()
  const { text, map } = (holdsHtml(job.type) && job.site?.addresses?.inPage(page, job)) || page
  const faults = inspection?.finish(page, variablesForRules(job)) ?? []
  reads.probes = inspection?.probes ?? []
  const templates = inspection?.summaries() ?? []
  return pageOf(job, { text, map: job.tracer!.isWhole ? map : undefined, faults, templates })
}

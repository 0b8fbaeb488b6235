import { merge, mergesObjects } from '../../data/context/merge.js'
import type { Sources } from '../../dependencies/cache.js'
import { recorded } from '../../dependencies/reads.js'
import { Fault } from '../../errors/fault.js'
import type { Program, Steps } from '../../runtime/program.js'
import type { Context } from '../../runtime/templates/context.js'
import type { FileLists } from '../../text/file-lists.js'
import { holdsHtml } from '../../text/output-types.js'
import { aligned } from '../../runtime/tracing/alignment.js'
import { Tracer } from '../../runtime/tracing/tracer.js'
import type { Mapped } from '../../text/text-map.js'
import type { Build } from '../../warnings/build/build.js'
import type { Reporter } from '../../warnings/reporter.js'
import { Inspection } from '../../warnings/inspection.js'
import { attempt } from './attempt.js'
import { escapingOf } from '../escaping/escaping.js'
import { whenIdle } from './idle.js'
import type { Awaitable } from '../options.js'
import { dataFinder, withRecord } from '../warn/records.js'
import type { Job, Page } from '../stages.js'
import { addFaults, variablesForRules } from '../warn/warn.js'

/** The page that a filter or a tag has been called for. There is none in a template that users' code renders. */
export function jobIn(context: Context | undefined): Job | undefined {
  return (context?.render?.settings as { job?: Job } | undefined)?.job
}

/** Every render goes through here: a page with its Markdown and layout, its `content`, and its `permalink`. */
export function renderText(job: Job): Mapped | Promise<Mapped> {
  const { document, template, variables, ambient, reads, frame } = job
  const { escaper, finish } = escapingOf(job.type)
  const { opts, isMapped } = template.env
  const tracer = (job.tracer = new Tracer(isMapped))
  const finished = (text: string): Mapped =>
    aligned({ text, map: tracer.take(text) }, finish?.(text, !!opts.autoescape) ?? text)
  let failWait: ((reason: unknown) => void) | undefined
  const settings = {
    job,
    around: frame && ((program: Program) => frame(program, job)),
    ambient,
    guard: job.isolation,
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
    text = template.renderFrom(variables.afresh(), settings)
  } catch (thrown) {
    return rethrow(thrown)
  }
  if (typeof text === 'string') return finished(text)
  const giveUp = (): void =>
    failWait?.(new Fault('this never finished: a callback was not called, or a promise never settled'))
  return text.then(finished, rethrow).finally(whenIdle(giveUp))
}

/** Runs a render until it has a result. */
export function* run<Result>(job: Job, render: () => Awaitable<Result>): Steps<Result> {
  return yield* attempt(job, render, job.output.listing?.startReading(job))
}

/** The files that a page was made from: read by its render, or behind the variables that it asked for. */
export function dependenciesOf({ document, output, template, variables, reads }: Job): FileLists {
  const { asked } = variables
  const lacking = variables.filesLacking(asked, template.env.globals)
  return [
    reads.paths(),
    ...reads.borrowed,
    ...variables.filesOf(asked),
    lacking,
    ...document.files,
    ...(output.used?.files ?? []),
  ]
}

export const declaredFor = ({ document, output, reads }: Job): string[] => [
  ...new Set(document.declared.concat(output.used?.declared ?? [], reads.declared)),
]

export function sourcesOf(job: Job): Sources & Pick<Page, 'list'> {
  const { site, output, variables, reads } = job
  return {
    dependencies: dependenciesOf(job),
    lookups: site?.memory ? reads.lookupsIn(site.env).map(recorded) : [],
    list: output.paging || variables.asked.has('pages') ? output.listing?.list : undefined,
  }
}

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

export function* renderPage(job: Job, reporter: Reporter | undefined, build: Build | undefined): Steps<Page> {
  const { site, document, output, template, variables, reads } = job
  const { source } = document
  if (site?.memory && (document.isVolatile || (variables.has('noCache') && variables.get('noCache'))))
    reads.noCache()
  let inspection: Inspection | undefined
  const rendered = yield* run(job, () => {
    inspection = reporter && new Inspection(reporter, template, source.base, output.path, reads.lookups)
    reads.inspector = reads.inspection = inspection
    return renderText(job)
  })
  const { text, map } = (holdsHtml(job.type) && site?.addresses?.inPage(rendered, job)) || rendered
  const faults = inspection?.finish(rendered, variablesForRules(job)) ?? []
  reads.probes = inspection?.probes ?? []
  const isMapped = job.tracer!.isWhole && !!map
  const page: Page = {
    source,
    path: output.path,
    text,
    map: isMapped ? map : undefined,
    placeInData: isMapped ? dataFinder(variables) : undefined,
    faults,
    warnings: [],
    ...sourcesOf(job),
    declared: declaredFor(job),
    ...dataForPlugins(job),
    prefix: site?.prefix,
    isOneOfMany: !!output.labels,
    isVolatile: reads.isVolatile,
  }
  if (inspection) addFaults(page, job, inspection.summaries(), build!)
  site?.memory?.noteReads(job)
  return page
}

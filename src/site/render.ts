import { merge, mergesObjects } from '../data/context/merge.js'
import type { Isolation } from '../data/isolation/isolation.js'
import { Fault } from '../errors/fault.js'
import type { Program } from '../runtime/program.js'
import type { Context } from '../runtime/templates/context.js'
import { holdsHtml } from '../text/output-types.js'
import { aligned } from '../runtime/tracing/alignment.js'
import { Tracer } from '../runtime/tracing/tracer.js'
import type { Mapped } from '../text/text-map.js'
import type { Checker } from '../warnings/checker.js'
import { Inspection } from '../warnings/inspection.js'
import { doubtData } from './data-doubts.js'
import { escapingOf } from './escaping/escaping.js'
import { whenIdle } from './idle.js'
import type { Awaitable } from './options.js'
import { dataFinder, withRecord } from './records.js'
import type { Draft, Page } from './stages.js'

/** The page that a filter or a tag has been called for. There is none in a template that users' code renders. */
export function draftIn(context: Context | undefined): Draft | undefined {
  return (context?.render?.settings as { draft?: Draft } | undefined)?.draft
}

/** Every render goes through here: a page with its Markdown and layout, its `content`, and its `permalink`. */
export function renderText(draft: Draft, guard: Isolation): Mapped | Promise<Mapped> {
  const { document, variables, ambient, reads, frame } = draft
  const { escaper, finish } = escapingOf(draft.type)
  const { opts, isMapped } = document.template.env
  const tracer = (draft.tracer = new Tracer(isMapped))
  const finished = (text: string): Mapped =>
    aligned({ text, map: tracer.take(text) }, finish?.(text, !!opts.autoescape) ?? text)
  let failWait: ((reason: unknown) => void) | undefined
  const settings = {
    draft,
    around: frame && ((program: Program) => frame(program, draft)),
    ambient,
    guard,
    escaper,
    tracer,
    base: document.source.base,
    observer: reads,
    onWait: (fail: typeof failWait) => (failWait = fail),
  }
  const rethrow = (thrown: unknown): never => {
    throw withRecord(thrown, draft)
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
  { document, variables, reads }: Draft,
  read = reads.paths(),
  asked = variables.asked,
): string[] {
  const lacking = variables.filesLacking(asked, document.template.env.globals)
  return [...new Set(read.concat(variables.filesOf(asked), lacking, document.files))]
}

export const declaredFor = ({ document, reads }: Draft): string[] => [
  ...new Set(document.declared.concat(reads.declared)),
]

function dataForPlugins({ document, output }: Draft): Pick<Page, 'frontMatter' | 'derived'> {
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
  draft: Draft,
  { text, map, faults, templates }: Pick<Page, 'text' | 'map' | 'faults' | 'templates'>,
  read?: string[],
  asked = draft.variables.asked,
): Page {
  const { source } = draft.document
  const { path, labels, listing, paging } = draft.output
  const dependencies = dependenciesOf(draft, read, asked)
  const listChangedAt = paging || asked.has('pages') ? listing?.changedAt : undefined
  return {
    source,
    path,
    text,
    map,
    placeInData: map && dataFinder(draft.variables, asked),
    faults,
    templates,
    warnings: [],
    dependencies,
    declared: declaredFor(draft),
    ...dataForPlugins(draft),
    listChangedAt,
    prefix: draft.site?.prefix,
    isOneOfMany: !!labels,
  }
}

const hasListedOldIds = ({ listedIds }: Draft): boolean =>
  [...(listedIds ?? [])].some(([old, id]) => old !== id)

export async function renderDraft(
  draft: Draft,
  isolation: Isolation,
  checker: Checker | undefined,
): Promise<Page> {
  const { document, output, reads } = draft
  let inspection: Inspection | undefined
  const render = (): Awaitable<Mapped> =>
    isolation.run(() => {
      inspection =
        checker &&
        new Inspection(checker, document.template, document.source.base, output.path, reads.lookups)
      reads.inspector = reads.inspection = inspection
      return renderText(draft, isolation)
    })
  const serve = (): Awaitable<Mapped> => (output.listing ? output.listing.serve(draft, render) : render())
  let page = await serve()
  if (hasListedOldIds(draft)) page = await serve()
  const { text, map } = (holdsHtml(draft.type) && draft.site?.addresses?.inPage(page, draft)) || page
  if (inspection) doubtData(draft, inspection, page.text)
  const faults = inspection?.finish(page.text) ?? []
  reads.probes = inspection?.probes ?? []
  const templates = inspection?.summaries() ?? []
  return pageOf(draft, { text, map: draft.tracer!.isWhole ? map : undefined, faults, templates })
}

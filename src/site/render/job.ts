import { FileVariable } from '../../data/context/file-metadata.js'
import { mergesObjects } from '../../data/context/merge.js'
import { OURS, placeIn, valueAt } from '../../data/context/origins.js'
import { only, PageData, type Layer } from '../../data/context/page-data.js'
import { Reads } from '../../dependencies/reads.js'
import { Template } from '../../engine/environment.js'
import { outputTypeOf } from '../../text/output-types.js'
import type { Document, Job, Output, Surroundings } from '../stages.js'

/** `tags: news` is a list of one. Text with a comma in it stays, for a warning or for the template's `split`. */
function withListOfTags(layers: Layer[]): Layer[] {
  const layer = layers.findLast(({ values }) => valueAt(values, ['tags']) !== undefined)
  const tags = layer && valueAt(layer.values, ['tags'])
  if (typeof tags !== 'number' && (typeof tags !== 'string' || tags.includes(','))) return layers
  return [...layers, { values: { tags: tags === '' ? [] : [tags] }, origin: () => layer!.origin(['tags']) }]
}

/** A page's own data, which its entry in `pages` has too. */
export function ownLayersOf(document: Document, { data, computed, listing }: Output): Layer[] {
  const layers = [...document.data]
  if (data) layers.push({ values: data, origin: () => 'the result of expand' })
  if (computed)
    layers.push({
      values: computed,
      origin: (keys) => placeIn(document.data, ['computed', ...keys]) ?? 'computed',
    })
  return listing ? withListOfTags(layers) : layers
}

/** Weakest first. */
export function variablesOf(
  { globalData, isolation, prefix }: Surroundings,
  document: Document,
  output: Output,
): PageData {
  const { path, cwd, base, mtime } = document.source
  const { edition, editions, listing, paging } = output
  const { copies } = document.source.shared
  const file = new FileVariable({ path, cwd, base, mtime, editions, prefix }, output.path)
  const layers: Layer[] = [
    { values: file, keys: ['file'], origin: OURS },
    ...(listing ? [listing.layer] : []),
    ...globalData,
    ...ownLayersOf(document, output).map((layer) => (copies ? { ...layer, copies } : layer)),
  ]
  if (edition)
    layers.push({ values: { locale: edition.locale, languageTag: edition.hreflang }, origin: OURS })
  if (paging) layers.push({ values: paging, origin: OURS, copies })
  return new PageData(layers, mergesObjects, isolation)
}

/** Errors name the file that was read. A relative name is looked for beside that, and beside the file's new name. */
export function templateOf(
  { env, markdown, memory }: Pick<Surroundings, 'env' | 'markdown' | 'memory'>,
  { source, bodyStart, isMarkdown }: Document,
): Template {
  const { top = '', text, origin, path, shared } = source
  if (shared.template) return shared.template
  const template = (shared.template = new Template(top + text, env, origin))
  template.bodyStart = top.length + bodyStart
  if (path !== origin) template.movedTo = path
  if (isMarkdown) markdown!.claim(template)
  // The user's plugins for Markdown decide where its tags run.
  if (!isMarkdown || !markdown!.runsUserCode) template.codes = memory?.codesOf(source)
  return template
}

export function jobOf(
  site: Surroundings,
  document: Document,
  output: Output,
  template = templateOf(site, document),
): Job {
  const variables = variablesOf(site, document, output)
  const everywhere = ['file']
  if (output.edition) everywhere.push('locale', 'languageTag')
  if (output.listing) everywhere.push('pages')
  const reads = new Reads(output.edition && site.locales!.translatorOf(output.edition.locale))
  if (site.memory && output.listing) reads.targets = new Map()
  if (site.memory && output.edition) reads.answers = new Map()
  return {
    site,
    document,
    output,
    template,
    variables,
    isolation: site.isolation,
    ambient: only(everywhere, variables),
    reads,
    headingIds: new Set(),
    deadLinks: new Set(),
    frame: site.frame,
    type: outputTypeOf(output.path),
  }
}

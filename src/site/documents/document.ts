// A source's own data: folder data, sidecar, front matter, and what the pipe has attached.
import { frontMatterOrigin } from '../../data/context/origins.js'
import type { Layer } from '../../data/context/page-data.js'
import { ownDataIn } from '../../data/context/sidecars.js'
import { splitFrontMatter } from '../../data/formats/front-matter.js'
import { MARKDOWN_FILE } from '../../runtime/values/marks.js'
import type { Site } from '../site.js'
import type { Document, Source } from '../stages.js'
import { checkData } from '../user-options.js'

/** Later plugins may change what was attached, so each build's own object is read. */
function attachedTo(source: Source): Layer[] {
  if (!checkData('file.data', source.data)) return []
  const layer = {
    get values(): object {
      return source.data as object
    },
    origin: () => 'file.data',
  }
  return [layer]
}

interface OwnData extends Pick<Document, 'frontMatter' | 'bodyStart'> {
  layers: Layer[]
}

/** What a source says of itself, weakest first. */
function ownDataOf({ options }: Site, source: Source, sidecar: Layer | undefined): OwnData {
  const front = options.frontMatter ? splitFrontMatter(source.text, source.origin) : undefined
  const layers: Layer[] = [
    sidecar ?? [],
    front ? { values: front.data, origin: frontMatterOrigin(source.origin, source.text) } : [],
    attachedTo(source),
  ].flat()
  return { layers, frontMatter: front?.data, bodyStart: front?.bodyStart ?? 0 }
}

function sidecarOf({ options, sidecars, kept }: Site, source: Source | undefined): Layer | undefined {
  const path = options.sidecar && source ? sidecars.find(source.origin) : undefined
  return path === undefined ? undefined : ownDataIn(path, kept)
}

export function documentOf(site: Site, given: Source): Document {
  const { options, folderData, locales, memory, kept } = site
  const [named, locale] = locales?.withoutLocale(given) ?? [given]
  const source = memory?.sameAs(named) ?? named
  const above = folderData?.above(source.origin, source.base) ?? []
  const common = locale === undefined ? undefined : locales!.commonFileOf(source)
  const [commonSidecar, sidecar] = [sidecarOf(site, common), sidecarOf(site, source)]
  const ofCommon = common && memory ? [common.origin, common.text, memory.printOf(common.data)] : []

  const document = kept.get(
    source,
    'document',
    [...above, ...ofCommon, commonSidecar, sidecar],
    (): Document => {
      const inherited = common && ownDataOf(site, common, commonSidecar)
      const { layers, frontMatter, bodyStart } = ownDataOf(site, source, sidecar)
      const data = [...above, ...(inherited?.layers ?? []), ...layers]
      return {
        source,
        locale,
        bodyStart,
        data,
        frontMatter,
        commonFrontMatter: inherited?.frontMatter,
        ownTexts: locale === undefined ? undefined : locales!.textsIn(frontMatter),
        isMarkdown:
          !!options.markdown && [source.path, source.origin].some((path) => MARKDOWN_FILE.test(path)),
        files: [[...data.flatMap(({ file }) => file ?? []), ...(common ? [common.origin] : [])]],
        declared: [],
        isVolatile: false,
      }
    },
  )
  locales?.noteOwnTexts(document)
  return document
}

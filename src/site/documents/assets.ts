// With `pages`, a file of a known asset type and with no front matter is no page. It passes through as it is.
import { basename, extname, resolve } from 'node:path'
import { keyOf } from '../../data/context/data-folder.js'
import { splitFrontMatter } from '../../data/formats/front-matter.js'
import { isDataFile } from '../../data/formats/index.js'
import { isInside } from '../../engine/file-loaders.js'
import { decodeLoosely } from '../../text/decode.js'
import { isAssetFile, isTemplateFile } from '../../text/output-types.js'
import { extensionOf } from '../outputs/outputs.js'
import type { Site } from '../site.js'
import type { Source } from '../stages.js'

function hasFrontMatter(bytes: Buffer, path: string): boolean {
  if (!/^\s*(---|\+\+\+)/.test(decodeLoosely(bytes.subarray(0, 1000)))) return false
  try {
    return splitFrontMatter(decodeLoosely(bytes), path).bodyStart > 0
  } catch {
    // YAML may start with these signs by itself. Elsewhere the fault is to be reported, since it may hide a draft.
    return !/\.ya?ml$/i.test(path)
  }
}

export function isAsset(
  { options }: Site,
  { path, origin }: Pick<Source, 'path' | 'origin'>,
  bytes: Buffer,
): boolean {
  if (!options.pages || !isAssetFile(path) || isTemplateFile(origin)) return false
  const isAskedFor = options.inheritExtension || extensionOf(options) === extname(path)
  return !isAskedFor && !hasFrontMatter(bytes, origin)
}

/** Once all sources are read: whether a file that is no page holds data for the build, and so is not to be published. */
export function isInput({ options, sidecars }: Site, origin: string): boolean {
  if (!options.pages) return false
  if ([options.data].flat().some((one) => typeof one === 'string' && resolve(one) === origin)) return true
  if (options.dataDir && isInside(resolve(options.dataDir), origin) && isDataFile(origin)) return true
  return keyOf(basename(origin)) === '_data' || (!!options.sidecar && sidecars.isClaimed(origin))
}

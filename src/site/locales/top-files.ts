// The files that hosts and crawlers look for at the top of a site alone, so that a locale has no use for its own.
import { sep } from 'node:path'
import { pathIn } from '../../data/context/file-metadata.js'
import { isServerFile } from '../../text/output-types.js'
import type { Output } from '../stages.js'

const NAMES =
  `robots.txt humans.txt security.txt ads.txt app-ads.txt sellers.json crossdomain.xml browserconfig.xml
  BingSiteAuth.xml netlify.toml vercel.json firebase.json staticwebapp.config.json _routes.json _worker.js`.split(
    /\s+/,
  )

/** admin/.htaccess is none: it must guard de/admin/ too. */
export function isTopFile(base: string, path: string): boolean {
  const [first, second] = pathIn(base, path).split(sep)
  return second === undefined ? NAMES.includes(first) || isServerFile(first) : first === '.well-known'
}

/** Of the outputs of one source, such a file is kept in the first locale that makes it. */
export function withTopFilesOnce(base: string, outputs: Output[]): Output[] {
  const makers = new Map<string, string>()
  return outputs.filter(({ path, edition }) => {
    if (!edition || !isTopFile(base, path)) return true
    if (!makers.has(path)) makers.set(path, edition.locale)
    return makers.get(path) === edition.locale
  })
}

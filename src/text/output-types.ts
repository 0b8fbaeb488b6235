// The types of output, by a file's name. Escaping, the default layout and `check()` all go by this table.
import { extname } from 'node:path'

export type OutputType = 'html' | 'xhtml' | 'xml' | 'json' | 'script' | 'csv' | 'tsv' | 'text'

const EXTENSIONS: Record<OutputType, string> = {
  html: 'html htm',
  xhtml: 'xhtml',
  xml: 'xml atom rss rdf opml xsl xslt svg',
  json: 'json jsonld geojson webmanifest',
  script: 'js mjs cjs',
  csv: 'csv',
  tsv: 'tsv',
  text: 'txt text css yaml yml toml ics vcf',
}

const BY_EXTENSION = new Map(
  Object.entries(EXTENSIONS).flatMap(([type, list]) =>
    list.split(' ').map((extension) => [`.${extension}`, type as OutputType]),
  ),
)

/** The files that a host or another program reads, and whose names tell their type. The first that fits counts. */
const SERVER_FILES: [RegExp, OutputType][] = [
  [/(^|[\\/])web\.config$/, 'xml'],
  [/(^|[\\/])apple-app-site-association$/, 'json'],
  [/(^|[\\/])(_redirects|_headers|CNAME|\.(?!html?$)[\w-]+|\.well-known[\\/][\w-]+)$/, 'text'],
]

const serverTypeOf = (path: string): OutputType | undefined =>
  SERVER_FILES.find(([name]) => name.test(path))?.[1]

export const isServerFile = (path: string): boolean => serverTypeOf(path) !== undefined

/** Undefined for a type that is not known, such as PHP or MJML. */
export const outputTypeOf = (path: string): OutputType | undefined =>
  BY_EXTENSION.get(extname(path).toLowerCase()) ?? serverTypeOf(path)

/** A type that is not known is most often HTML for a later step. */
export const holdsHtml = (type: OutputType | undefined): boolean =>
  type === undefined || type === 'html' || type === 'xhtml'

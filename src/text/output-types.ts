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

/** What a site serves besides its pages and the types above. */
const OTHER_ASSETS = new Set(
  `png jpg jpeg gif webp avif jxl ico bmp tif tiff heic svgz eps ps pdf rtf epub zip gz tar wasm woff woff2 ttf otf eot
  mp3 mp4 m4a m4v ogg ogv opus wav flac webm mov vtt srt m3u m3u8 map jsonc json5 jsonl ndjson ipynb gpx kml xsd gltf glb
  obj stl bib tex asc pem sig log diff patch sql py rb sh ts scss sass less`.split(/\s+/),
)

/** It is known to be no HTML, and no template for it. */
export function isAssetFile(path: string): boolean {
  return !holdsHtml(outputTypeOf(path)) || OTHER_ASSETS.has(extname(path).slice(1).toLowerCase())
}

/** Its name says that it is the source of a page, and never a file to be served. */
export const isTemplateFile = (path: string): boolean => /\.(md|markdown|njk|nunjucks)$/i.test(path)

/** A type that is not known is most often HTML for a later step. */
export const holdsHtml = (type: OutputType | undefined): boolean =>
  type === undefined || type === 'html' || type === 'xhtml'

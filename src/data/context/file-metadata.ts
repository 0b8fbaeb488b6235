import { basename, dirname, extname, relative, sep } from 'node:path'

/** What a template knows as `file`. */
export interface FileMetadata {
  path: string
  cwd: string
  base: string
  dirname: string
  relative: string
  basename: string
  stem: string
  extname: string
  mtime: Date | undefined
  /** The page's path under the output folder: `blog/index.html`. */
  output: string
  /** The page's address on the site: `/blog/`. Only spaces, `%`, `#` and `?` are percent-encoded. */
  url: string
  /** The way from the page to the top of the site: `../`, or `./` at the top. */
  root: string
  /** With `i18n`: the page in every locale, this one included. */
  alternates?: Alternate[]
}

export interface Alternate {
  locale: string
  /** The locale as HTML spells it: `pt-BR`. */
  hreflang: string
  output: string
  url: string
  /** It is the page being rendered. */
  current: boolean
}

interface SourceFile {
  path: string
  cwd: string
  base: string
  mtime: Date | undefined
  /** What stands in front of every address: the site's folder, with no slash at its end. */
  prefix?: string
  editions?: { locale: string; hreflang: string; path: string }[]
}

/** `relative`, which is slow, for a path that mostly lies under its base. */
export function pathIn(base: string, path: string): string {
  return path.startsWith(base + sep) ? path.slice(base.length + 1) : relative(base, path)
}

export function placeOf(base: string, outputPath: string, prefix = ''): { output: string; url: string } {
  const output = pathIn(base, outputPath).replaceAll(sep, '/')
  return {
    output,
    url: prefix + `/${output}`.replace(/\/index\.html?$/, '/').replace(/[ %#?]/g, encodeURIComponent),
  }
}

/** `outputPath` is absolute, under the source's base. */
function fileMetadata(
  { path, cwd, base, mtime, editions, prefix }: SourceFile,
  outputPath: string,
): FileMetadata {
  const { output, url } = placeOf(base, outputPath, prefix)
  const alternates = editions?.map(({ locale, hreflang, path: other }) => ({
    locale,
    hreflang,
    ...placeOf(base, other, prefix),
    current: other === outputPath,
  }))
  return {
    path,
    cwd,
    base,
    dirname: dirname(path),
    relative: pathIn(base, path),
    basename: basename(path),
    stem: basename(path, extname(path)),
    extname: extname(path),
    mtime: mtime && new Date(mtime),
    output,
    url,
    root: '../'.repeat(output.split('/').length - 1) || './',
    ...(alternates && { alternates }),
  }
}

/** Data with the one variable `file`, which is worked out only for a page that reads it. */
export class FileVariable {
  readonly #source: SourceFile
  readonly #outputPath: string

  constructor(source: SourceFile, outputPath: string) {
    this.#source = source
    this.#outputPath = outputPath
  }

  get file(): FileMetadata {
    return fileMetadata(this.#source, this.#outputPath)
  }
}

import type { Cache } from '../dependencies/cache.js'
import type { Environment, TemplateFunction } from '../engine/environment.js'
import type { ForeignEnvironment } from '../engine/foreign-environment.js'
import type { TemplateLoader } from '../engine/loader.js'
import type { EnvironmentOptions } from '../engine/options.js'
import type { WarningsOption } from '../warnings/settings.js'

/** A page's variables. */
// Their types are whatever the user's data files hold.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type PageContext = Record<string, any>

export type Awaitable<Value> = Value | PromiseLike<Value>

/** An object of variables, a data file's path, or a function that gives such an object. */
export type DataOption = object | string | (() => Awaitable<object | null | undefined | void>)

/** One page that `expand` makes of a template. */
export interface ExpandedPage {
  /** The page's path under the output folder. One that ends in `/` gets an index file. */
  path: string
  /** Data for this page alone. It wins over all other data. */
  data?: object | null
}

/** The `this` of `fileData` and `expand`. */
export interface PageInputs {
  /** Lists a file or folder among the `dependencies` of the file's pages. */
  addDependency(path: string): void
  /** Makes an incremental build emit the file's pages every time. */
  noCache(): void
}

export interface PagesOptions {
  /** Keep the pages that have `draft: true` or `published: false`. */
  drafts?: boolean
  /** Write about.md as about/index.html. */
  prettyUrls?: boolean
  /** The folder that the site is served from, such as `/shop/`. It goes in front of every address. */
  base?: string
}

export interface I18nOptions {
  /** about.de.md stands in for about.md in the locale `de`. */
  localeFiles?: boolean
  /** The folder that holds `pl.po` or `pl/LC_MESSAGES/*.po`. A site with `locales` and `localeFiles` may have none. */
  catalogs?: string
  /** The locales to render besides the source language. Default: all that have a catalog. */
  locales?: readonly string[]
  /** The language that the templates are written in. Default: `'en'`. */
  sourceLocale?: string
  /** A page's path in a locale. Default: `pl/about.html`, and `about.html` for the source language. */
  path?: (locale: string, path: string) => string
}

/** The first argument of a plugin is the markdown-it instance. */
// Plugins come with types for markdown-it that are not those of its own version.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type MarkdownPlugin = (parser: any, ...options: any[]) => unknown

/** The options of markdown-it, and two of gulp-njk's. */
export interface MarkdownOptions {
  /** Each is `plugin` or `[plugin, options]`. */
  plugins?: readonly (MarkdownPlugin | readonly [MarkdownPlugin, ...unknown[]])[]
  /** `false` reads `.md` pages as plain Markdown, and evaluates no tag in them. */
  templates?: boolean
  /** Gives the HTML of some code, or `''` to leave it as it is. */
  highlight?: (code: string, language: string, attributes: string) => string
  /** Default: `true`. */
  html?: boolean
  xhtmlOut?: boolean
  breaks?: boolean
  langPrefix?: string
  linkify?: boolean
  typographer?: boolean
  quotes?: string | string[]
  maxNesting?: number
}

/** `File` is what the user's callbacks get for a source. */
export interface SiteOptions<File> {
  /** The folders, or globs of folders, to search for templates. Default: `'.'`. */
  path?: string | readonly string[]
  /** The output's extension. Default: `'.html'`. `''` turns `feed.xml.njk` into `feed.xml`. */
  ext?: string
  /** Keep each file's own extension. */
  inheritExtension?: boolean
  /** Data for every page: an object, a data file's path, a function that is called once for the stream, or a list of those. */
  data?: DataOption | readonly DataOption[]
  /** A folder of data files: `shop/products.json` becomes `shop.products`. */
  dataDir?: string
  /** `about.njk` also gets `about.json`, `.yaml`, `.yml` or `.toml` from beside it. */
  sidecar?: boolean
  /** YAML between `---` lines, or TOML between `+++` lines, is data for its page. Default: on with `layout`, `markdown` or `pages`. */
  frontMatter?: boolean
  /** `_data.yaml`, or another format, is data for the pages in its folder and below. */
  folderData?: boolean
  /** Puts each page into the template that its variable `layout` names. A name here is the default layout. Default: on with `markdown`. */
  layout?: boolean | string
  /** Renders `.md` pages as Markdown, and adds the filter and the tag `markdown`. An object sets up markdown-it, and a function takes its place. */
  markdown?: boolean | MarkdownOptions | ((text: string) => Awaitable<string>)
  /** Gives the variable `pages`, and gives `permalink` and `paginate` their meaning. */
  pages?: boolean | PagesOptions
  /** A page's key `computed` maps names to templates, whose results become variables. */
  computed?: boolean
  /** Data for one page. It wins over `data` and over the file's own `data`. */
  fileData?: (
    this: PageInputs,
    file: File,
    context: PageContext,
  ) => Awaitable<object | null | undefined | void>
  /** Makes many pages of one template. `undefined` leaves the file as one page. */
  expand?: (
    this: PageInputs,
    file: File,
    context: PageContext,
  ) => Awaitable<readonly ExpandedPage[] | null | undefined | void>
  /** Called once, before the first page, to add filters, globals and extensions. */
  manageEnv?: (env: Environment) => unknown
  filters?: Record<string, TemplateFunction>
  globals?: Record<string, TemplateFunction | object | string | number | boolean | null | undefined>
  extensions?: Record<string, object>
  envOptions?: EnvironmentOptions
  /** One's own loaders, in place of `path`. */
  loaders?: TemplateLoader | TemplateLoader[]
  /** A whole environment, in place of `path`, `loaders` and `envOptions`. */
  env?: Environment | ForeignEnvironment
  /** Also find `some-package/x.njk` as Node does. */
  nodeModules?: boolean
  /** Warnings of likely mistakes are on by default. `'error'` fails their pages, `false` turns them off, and an object sets single rules. */
  warnings?: WarningsOption
  /** A `createCache()` that is kept between runs. A page that cannot have changed is then not rendered again. */
  cache?: Cache
  /** The folder that keeps compiled templates and Markdown for later processes, or `false`. Default: `node_modules/.cache/gulp-njk`. */
  store?: boolean | string
  /** Render each page once for each locale. */
  i18n?: I18nOptions
}

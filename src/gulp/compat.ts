// Stand-ins for gulp-nunjucks-render and gulp-nunjucks, each with its original's habits.
import type { Transform } from 'node:stream'
import type Vinyl from 'vinyl'
import { merge, mergesLists, neverMerges, type MergeRule } from '../data/context/merge.js'
import { lazyObject, PageData } from '../data/context/page-data.js'
import { Isolation } from '../data/isolation/isolation.js'
import { Reads } from '../dependencies/reads.js'
import { Environment } from '../engine/environment.js'
import { FileSystemLoader } from '../engine/file-loaders.js'
import type { EnvironmentOptions } from '../engine/options.js'
import { precompileSource, type PrecompileStringOptions } from '../precompile/nunjucks-api.js'
import { templateOf } from '../site/render/job.js'
import { withExtension } from '../site/outputs/output-paths.js'
import { renderPage } from '../site/render/render.js'
import type { Made } from '../site/steps.js'
import { resultOf } from '../site/user-options.js'
import { withWarnings } from '../site/warn/warn.js'
import { storeFor } from '../store/folder.js'
import type { Store } from '../store/store.js'
import { Build } from '../warnings/build/build.js'
import { Reporter } from '../warnings/reporter.js'
import { validateAddedOptions } from './option-rules.js'
import { encodeText } from '../text/encode.js'
import { isMapWanted } from './maps.js'
import type { RenderOptions } from './options.js'
import { PageStream } from './page-stream.js'
import { addAll, reuseEnvironment } from '../site/environment.js'
import { PageFiles, sourceOf } from './vinyl.js'

export interface NunjucksRenderOptions extends Pick<
  RenderOptions,
  'path' | 'ext' | 'inheritExtension' | 'envOptions' | 'loaders' | 'warnings' | 'store'
> {
  data?: object | null
  manageEnv?: RenderOptions['manageEnv'] | null
}

export type NunjucksCompileOptions = EnvironmentOptions &
  Pick<RenderOptions, 'env' | 'filters' | 'extensions' | 'warnings' | 'store'>

/** What the pages of one stream share. */
class Pages {
  readonly isolation = new Isolation()
  private readonly files = new PageFiles()
  private readonly store: Store | undefined

  readonly reporter: Reporter | undefined
  readonly build: Build | undefined

  constructor(
    private readonly rule: MergeRule,
    { warnings, store }: Pick<RenderOptions, 'warnings' | 'store'>,
  ) {
    validateAddedOptions({ warnings, store })
    this.store = storeFor(store)
    this.reporter = Reporter.for(warnings)
    this.build = this.reporter && new Build(this.reporter)
  }

  /** Both originals read the caller's data anew for each file, so that a change between files shows. */
  variablesOf(objects: unknown[]): PageData {
    const layers = objects
      .filter(Boolean)
      .map((values) => ({ values: Object(values) as object, origin: () => 'the data' }))
    return new PageData(layers, this.rule, this.isolation)
  }

  /** Both render a page as a string, whose relative names start from the search paths. */
  *render(file: Vinyl, text: string, env: Environment, objects: unknown[], path: string): Made<Vinyl> {
    const { isolation, reporter, build } = this
    const source = sourceOf(file, text)
    const document = { source, bodyStart: 0, data: [], files: [], declared: [], isVolatile: false }
    const job = {
      document,
      output: { path },
      template: Object.assign(templateOf({ env, markdown: undefined, memory: undefined }, document), {
        isPlaceless: true,
      }),
      variables: this.variablesOf(objects),
      isolation,
      reads: new Reads(),
      headingIds: new Set<string>(),
      deadLinks: new Set<string>(),
    }
    reporter?.watch(env)
    env.store = this.store
    env.isMapped ||= isMapWanted(file)
    yield this.files.fileOf(withWarnings(yield* renderPage(job, reporter, build), build))
  }
}

let defaults: NunjucksRenderOptions = { path: '.', ext: '.html' }

/** Changes the defaults of every later call, as gulp-nunjucks-render's `setDefaults` does. */
export function setDefaults(options?: NunjucksRenderOptions): void {
  defaults = merge(defaults, options ?? {}, mergesLists) as NunjucksRenderOptions
}

/** gulp-nunjucks-render's transform. The `data` option wins over the file's own. */
export function nunjucksRender(given?: NunjucksRenderOptions | null): Transform {
  // The data stays out of this merge, which would copy it before the caller has finished filling it.
  const options = merge(defaults, { ...given, data: undefined }, mergesLists) as NunjucksRenderOptions
  const env = new Environment(options.loaders ?? new FileSystemLoader(options.path), options.envOptions)
  const pages = new Pages(mergesLists, options)
  const managed = typeof options.manageEnv === 'function' && resultOf('manageEnv', options.manageEnv(env))
  return new PageStream({
    allowsNul: true,
    reporter: pages.reporter,
    last: () => pages.build?.judge() ?? [],
    async prepare() {
      await managed
      pages.isolation.findInstances([options.data, given?.data])
    },
    each(file, text) {
      const objects: unknown[] = [file.data, options.data, given?.data]
      // Later plugins find the merged data on the file.
      if (file.data) file.data = lazyObject(pages.variablesOf(objects))
      const path = options.inheritExtension ? file.path : withExtension(file.path, options.ext ?? '')
      return pages.render(file, text, env, objects, path)
    },
  })
}

/** gulp-nunjucks' transform. The file's own data wins, and templates are found from the file's base. */
export function nunjucksCompile(data?: object | null, options: NunjucksCompileOptions = {}): Transform {
  const { env: givenEnv, filters, extensions, warnings, store, ...envOptions } = options
  const shared = givenEnv && reuseEnvironment(givenEnv)
  const byBase = new Map<string, Environment>()
  const environmentAt = (base: string): Environment => {
    // Any of its filters may return a promise.
    const env =
      byBase.get(base) ??
      addAll(new Environment(new FileSystemLoader(base), { async: !!filters, ...envOptions }), {
        filters,
        extensions,
      })
    byBase.set(base, env)
    return env
  }
  const pages = new Pages(neverMerges, { warnings, store })
  return new PageStream({
    allowsNul: true,
    reporter: pages.reporter,
    last: () => pages.build?.judge() ?? [],
    each(file, text) {
      const env = shared ?? environmentAt(file.base)
      return pages.render(file, text, env, [data, file.data], withExtension(file.path, '.html'))
    },
  })
}

/** gulp-nunjucks' other transform: each template becomes a script that registers it by name. */
export function nunjucksPrecompile(
  options?: Omit<PrecompileStringOptions, 'name'> & { name?: string | ((file: Vinyl) => string | undefined) },
): Transform {
  const precompile = (file: Vinyl, text: string): Vinyl => {
    const name = (typeof options?.name === 'function' && options.name(file)) || file.relative
    file.contents = encodeText(precompileSource(text, file.history[0], { ...options, name }))
    file.extname = '.js'
    return file
  }
  return new PageStream({ allowsNul: true, each: (file, text) => [precompile(file, text)] })
}

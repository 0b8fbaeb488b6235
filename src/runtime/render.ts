import type { Fault } from '../errors/fault.js'
import { DEFAULT_LIMITS, type Limits } from './limits.js'
import type { Loaded, DataSource, Escaper, Guard, Host, RuntimeOptions, Watcher } from './program.js'
import { IS_FULL } from './target.js'
import type { Tracer } from './tracing/tracer.js'

/** Finds the templates that a template names. */
export interface Finder {
  /** Gives null for a template that does not exist. */
  load(name: unknown, from: Loaded, render: Render): Loaded | null | PromiseLike<Loaded | null>
  notFound(names: unknown[], from: Loaded, render: Render): Fault
}

export interface RenderSettings {
  /** Variables that every template sees, imported ones too. */
  ambient?: DataSource
  guard?: Guard
  escaper?: Escaper
  /** Records who has written what. */
  tracer?: Tracer
  /** In place of the environment, which is one itself unless it is a browser's. */
  finder?: Finder
  observer?: Watcher
  /** A folder that relative names may reach besides the search paths. */
  base?: string
  /** Hears of each wait, and gets a way to fail it. */
  onWait?(fail: (reason: unknown) => void): void
}

/** Output longer than this is watched for its size, in chunks of about this length. */
const LARGE_OUTPUT = 8192

/** What a render with large output has used up. */
interface Usage {
  /** The length of each open call's output, by depth, where that is large. They count together. */
  held: number[]
  /** The items of the long ranges made so far. */
  ranged: number
  /** The length of the string that was last made flat. */
  flatLength: number
}

/** The state of one render, shared by all the templates that take part. */
export class Render {
  readonly opts: RuntimeOptions
  readonly limits: Limits
  readonly guard: Guard | undefined
  readonly largeOutput: number
  declare readonly escaper: Escaper | undefined
  /** While a built-in runs that has been called inside an autoescape tag: that tag's setting. */
  declare escapesHere?: boolean
  declare tracer: Tracer | undefined
  depth = 0
  /** The context that it began with. A browser has no use for it. */
  page?: { keys(): string[] }
  /** How many of the parts that are under way will become Markdown. Undefined if none has begun. */
  marking?: number
  /** The object whose member has last gone into a filter or a method. `Site.key` names the member. */
  holder?: unknown
  private usage: Usage | undefined = undefined

  constructor(
    readonly host: Host,
    readonly settings: RenderSettings,
    readonly isAsync: boolean,
  ) {
    const opts = host.opts
    this.opts = opts
    this.limits = opts.limits ? { ...DEFAULT_LIMITS, ...opts.limits } : DEFAULT_LIMITS
    this.guard = settings.guard
    if (IS_FULL) {
      this.escaper = settings.escaper
      this.tracer = settings.tracer
    }
    this.largeOutput = opts.limits ? Math.min(LARGE_OUTPUT, this.limits.outputSize) : LARGE_OUTPUT
  }

  get finder(): Finder {
    return this.settings.finder ?? (this.host as Host & Finder)
  }

  get used(): Usage {
    return (this.usage ??= { held: [], ranged: 0, flatLength: 0 })
  }
}

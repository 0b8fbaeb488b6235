import type { Outline } from '../compiler/outline.js'
import type { Spot } from '../compiler/spots.js'
import type { Environment } from '../engine/environment.js'
import type { Observed } from '../engine/observer.js'
import type { PageReader } from '../html/page-reader.js'
import type { SeenValue as ReportedValue, Use, ValueUse } from '../runtime/program.js'
import type { Context } from '../runtime/templates/context.js'
import type { Position } from '../syntax/tokens.js'
import type { Place } from '../text/position.js'
import type { NotedPrint } from '../text/text-map.js'
import type { BuildNames } from './build/names.js'
import type { Unseen } from './build/unseen.js'
import type { DeadSource, FinishedPage, KeyResult, PageVariables } from './site-facts.js'

/** A likely mistake at one place. Lines and columns count from 1. */
export interface Warning {
  rule: string
  /** What went wrong, and the remedy. */
  message: string
  fileName: string
  lineNumber: number
  column: number
}

/** A template that has been compiled. */
export interface CompiledTemplate extends Observed {
  readonly path: string
  outline: Outline
  readonly env: Environment
  isPage: boolean
  links: { byName: Map<string, unknown> } | undefined
}

/** An unusual value that the engine has reported. `runtime/program.ts` describes the uses. */
export interface SeenValue<U extends ValueUse = ValueUse> extends Omit<
  ReportedValue,
  'spot' | 'template' | 'context'
> {
  spot: Spot<U>
  template: CompiledTemplate
  context: Context
}

/** A call, an include or an extends tag that has begun. */
export interface Call<U extends Use = Use> {
  spot: Spot<U>
  value: unknown
  template: CompiledTemplate
  depth: number
  /** The one that this was made in. */
  outer: Call | undefined
}

/** The finished page, as a rule asks it whether a mistake shows. */
export interface ShownPage extends PageReader {
  /** Each place of each print that a finding has noted. */
  prints: NotedPrint[]
}

export interface Finding {
  at: Position
  /** Where that is another than the one being checked. */
  file?: Pick<Place, 'path' | 'source'> | undefined
  /** It may be empty if `showsIn` gives one. */
  message: string
  /** What to do, unless the message says so. At the user's call of a package, another takes its place. */
  remedy?: string
  /** The end of the message, if that takes a search. It is asked for only when somebody reads it. */
  advice?: (() => string) | undefined
  /** The names that it blames. Nothing more is said of those, nor of a value that is undefined for want of one. */
  names?: string[] | undefined
  /** For an undefined value, which may be the effect of another mistake: its variable, and then its keys. */
  lacks?: string[] | undefined
  /**
   * The mistake counts only if the finished page shows it. `prints` are the places where the print stands that the value
   * has gone into. In place of true, it may give what only the page can say of the finding.
   */
  showsIn?(page: ShownPage, prints: NotedPrint[], facts: RenderFacts): boolean | Partial<Finding>
}

/** What has happened in one page's render so far. */
export interface RenderFacts {
  /** The page's output path. */
  readonly output: string
  /** The layout that each template has extended. */
  layouts: Map<CompiledTemplate, CompiledTemplate>
  /** The layout that the option `layout` has put around the page, and the text that it got. */
  wrapped: { layout: CompiledTemplate; content: string } | undefined
  /** The texts of the user's set blocks. */
  captures: string[]
  /** Where each local variable has been set to undefined, by its name. */
  unset: Map<string, SeenValue<'set'>>
  /** Where each undefined variable has last been found to be like no other. */
  cleared: Map<string, SeenValue>
  /** The names that each imported template has looked for in vain. */
  missed: Map<CompiledTemplate, Set<string>>
  /** The call that has just begun, if these are its keyword arguments. */
  callWith(keywords: unknown): Call<'call'> | undefined
  own: CompiledTemplate
  /** It is known once the page is rendered. */
  data: PageVariables
  deadSources: DeadSource[]
  /** The messages that the page's catalogs lack, each with the user's call that asked for it. */
  untranslated: { msgid: string; locale: string; call: Call | undefined }[]
  /** The top-level variables of the page. */
  variables(): Set<string>
  /** The user's templates that the page has loaded, its own first. */
  files(): CompiledTemplate[]
  /** The template that a name has led to. */
  foundBy(name: string, from: CompiledTemplate): Observed | undefined
  /** The templates that a template has loaded, itself or through others. */
  loadedBy(template: CompiledTemplate): Observed[]
  /** Whether a name leads to a template. Undefined where only the user's own loader could say. */
  exists(name: string, from: CompiledTemplate): boolean | undefined
}

/** What is known after the last page. */
export interface WholeBuild {
  buildNames: BuildNames
  unseen: Unseen
  /** The keys of a page's data that the plugin acts on, with its options. */
  actingKeys: string[]
  /** The user's code gives single pages data, which no file shows. */
  hasDataFromCode: boolean
}

/** A finding about the whole build. */
export interface BuildFinding {
  place: Place
  message: string
  pages: string[]
  /** The name that the mistake leaves undefined. What those pages have said of that is only its effect. */
  explains?: string
}

export type Check<U extends ValueUse = ValueUse> = (
  seenValue: SeenValue<U>,
  facts: RenderFacts,
) => Finding | undefined

/** A rule has whichever of the checks it needs. rules/index.ts gives it its name. */
export interface RuleDefinition {
  /** What it finds, as docs/reference/warnings.md says it. */
  about: string
  /** It is off unless the option names it. */
  isOptIn?: boolean
  /** Its findings at one place count apart if their messages differ. */
  isOneOfMany?: boolean
  /** It is about a value that may have come into a package's template from the user's own call. */
  followsValues?: boolean
  /** Checks a template, once for a build. */
  template?(template: CompiledTemplate, facts: RenderFacts): Finding[]
  /** Checks a value while a page renders. */
  values?: { [U in ValueUse]?: Check<U> }
  /** The same for an undefined value, which is by far the most common of the unusual ones. */
  undefinedValues?: { [U in ValueUse]?: Check<U> }
  /** Checks text that is printed unescaped: in XML, or between quotes if it holds such a quote. */
  markup?: Check
  /** Checks a template that has extended a layout, missed a name or been wrapped around the page, once the page is finished. */
  part?(template: CompiledTemplate, facts: RenderFacts): Finding[]
  /** Checks the text of a finished page. A finding lies in the page's own template unless it names a file. */
  output?(text: string, facts: RenderFacts): Finding[]
  /** Checks a page with its data. */
  finishedPage?(
    page: FinishedPage,
    actingKeys: string[],
  ): (Pick<Finding, 'message' | 'names'> & { place: Place })[]
  /** Checks what has come of a permalink or a computed key. */
  keyResult?(result: KeyResult, page: FinishedPage): Pick<Finding, 'message' | 'names'> | undefined
  /** Checks the whole build, after its last page. */
  build?(whole: WholeBuild): BuildFinding[]
  /** Checks an include tag, once its template is found. */
  include?(spot: Spot<'include'>, included: Observed, facts: RenderFacts): Finding | undefined
}

export interface Rule extends RuleDefinition {
  name: string
}

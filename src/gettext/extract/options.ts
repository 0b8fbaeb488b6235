import type { EnvironmentOptions } from '../../engine/options.js'
import type { Extension } from '../../syntax/parser.js'
import type { KeywordSpec } from './keywords.js'

/** Something that looks like a message but gives no entry. Lines and columns count from 1. */
export interface Warning {
  /** As `file:line: warning: reason`. */
  message: string
  reason: string
  fileName?: string
  lineNumber: number
  column: number
}

export interface HtmlOptions {
  /** The selector of the elements whose content is a message. Default: `[translate]`, but not `translate="no"`. */
  elements?: string
  /** For each selector, the attributes whose values are messages: `{ img: ['alt', 'title'] }`. */
  attributes?: Record<string, string | readonly string[]>
  /** The attribute that holds a message's plural. Default: `translate-plural`. */
  plural?: string
  /** The attribute that holds its context. Default: `translate-context`. */
  context?: string
  /** The attribute that holds a comment for translators. Default: `translate-comment`. */
  comment?: string
  /** Drop the whitespace around a message. Default: true. */
  trim?: boolean
  /** Keep the indentation of a message's lines. Default: false. */
  keepIndentation?: boolean
  /** What stands for each line break in a message. */
  replaceNewlines?: string | false
  /** Read script elements as JavaScript. */
  scripts?: boolean
  /** The attributes to read as JavaScript, such as `onclick`. */
  scriptAttributes?: readonly string[]
  /** Read the strings of JavaScript as HTML. */
  inStrings?: boolean
  /** Read HTML files as Nunjucks templates too. Default: true. */
  nunjucks?: boolean
}

/** What becomes of the whitespace in a call's message, plural and context. */
export interface JavaScriptOptions {
  /** Drop the whitespace around a message. Default: false. */
  trim?: boolean
  /** Keep the indentation of a message's lines. Default: true. */
  keepIndentation?: boolean
  /** What stands for each line break in a message. */
  replaceNewlines?: string | false
}

type MarkdownPlugin = (...args: never[]) => unknown

export interface ParserOptions {
  /** Default: by the file's extension, or else `nunjucks`. */
  language?: string
  /** A keywordSpec, in place of the defaults; or specs as xgettext's `-k` takes them, in addition. */
  keyword?: KeywordSpec | string | readonly string[]
  /** The comments to keep: those with this tag or pattern, all or none. Default: `Translators:`, in any case. */
  comments?: string | RegExp | boolean
  /** As for rendering. Delimiters and whitespace options count. */
  envOptions?: EnvironmentOptions
  /** Custom tags. Only those whose bodies are not template code need to be given. */
  extensions?: Record<string, Extension>
  /** As for rendering, but the default is `true`. `false` reads Markdown files as any other template. */
  markdown?:
    | boolean
    | {
        templates?: boolean
        html?: boolean
        plugins?: readonly (MarkdownPlugin | readonly [MarkdownPlugin, ...unknown[]])[]
      }
    | ((text: string) => unknown)
  html?: HtmlOptions
  /** For TypeScript and for scripts in HTML too. */
  javascript?: JavaScriptOptions
  /** Default: print it to standard error. */
  onWarning?: (warning: Warning) => void
}

export interface ExtractorOptions extends ParserOptions {
  /** The folder that paths, globs and references are relative to. */
  cwd?: string
  /** The template's headers, over the defaults. */
  headers?: Record<string, string>
}

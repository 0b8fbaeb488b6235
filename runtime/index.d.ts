// The types of the CommonJS build, which exports the runtime itself.
import type { nunjucks, Template as PrecompiledTemplate } from '../dist/types/runtime.js'

declare const runtime: typeof nunjucks
declare namespace runtime {
  type Template = PrecompiledTemplate
}

export = runtime

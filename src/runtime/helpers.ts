// Everything that compiled code may call.
export * from './core-helpers.js'
export * from './extra-helpers.js'
export { underAutoescape } from './calls/autoescape.js'
export { asMacro } from './calls/macro.js'
export { Sheet } from './tracing/sheet.js'
export { fresh } from './values/operators.js'
export { calledBlock } from './templates/templates.js'
export { markedInclude, markedTag, markedValue, safeOutput, unmarked } from './values/marks.js'

// Everything that compiled code may call.
export * from './core-helpers.js'
export * from './extra-helpers.js'
export {
  append,
  defineMacros,
  importNamed,
  includeNamed,
  leaveSafe,
  publishName,
  setName,
} from './shortcuts.js'
export { fresh } from './operators.js'

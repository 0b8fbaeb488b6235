// Everything that compiled code may call.
export * from './core-helpers.js'
export * from './extra-helpers.js'
export { defineMacros, importNamed, includeNamed, publishName, setName } from './named.js'
export { fresh } from './operators.js'

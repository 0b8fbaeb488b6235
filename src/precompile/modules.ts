// The files around a template's code.
import { literal, type Code } from './code.js'

/** The module specifier for each name that a template holds. */
export type Specifiers = Map<string, string>

const RUNTIME = '"gulp-njk/runtime"'
const EXTRAS = '"gulp-njk/runtime/extras"'

function defineCall(code: Code, name: string, specifiers: Specifiers, distinct: string[]): string {
  const links = [...specifiers].map(
    ([written, specifier]) => `[${literal(written)},t${distinct.indexOf(specifier)}]`,
  )
  return `runtime.define(${code.write(name)}${links.length > 0 ? `,\n()=>new Map([${links.join(',')}])` : ''})`
}

export function esmModule(code: Code, name: string, specifiers: Specifiers): string {
  const distinct = [...new Set(specifiers.values())]
  return [
    `import runtime from ${RUNTIME};`,
    ...(code.needsExtras ? [`import ${EXTRAS};`] : []),
    ...distinct.map((specifier, index) => `import t${index} from ${literal(specifier)};`),
    `export default ${defineCall(code, name, specifiers, distinct)};\n`,
  ].join('\n')
}

/**
 * Makes the export a function that inherits from the template, and so still passes for one. It is written into each
 * module because the runtime has no bytes to spare.
 */
const AS_FUNCTION =
  'const f=(context,done)=>f.render(context,typeof done=="function"?done:void 0);' +
  'module.exports=Object.setPrototypeOf(Object.assign(f,{call:f.call,apply:f.apply,bind:f.bind}),module.exports);'

/** It exports before it requires, so that templates may name each other in a circle. */
export function cjsModule(
  code: Code,
  name: string,
  specifiers: Specifiers,
  { asFunction = false } = {},
): string {
  const distinct = [...new Set(specifiers.values())]
  return [
    `const runtime=require(${RUNTIME});`,
    ...(code.needsExtras ? [`require(${EXTRAS});`] : []),
    `module.exports=${defineCall(code, name, specifiers, distinct)};`,
    ...(asFunction ? [AS_FUNCTION] : []),
    ...distinct.map((specifier, index) => `const t${index}=require(${literal(specifier)});`),
    '',
  ].join('\n')
}

export function looksLikeCjsModule(text: string): boolean {
  return /^(["']use strict["'];\s*)?(const|var) runtime ?= ?require\(["']gulp-njk\/runtime["']\)/.test(text)
}

/** `code` is the JavaScript for a `Precompiled` object. `after` runs in the same function. */
export function globalScript(name: string, code: string, after = ''): string {
  return (
    '(function(){var top=typeof window=="object"?window:globalThis;\n' +
    `Object.defineProperty(top.nunjucksPrecompiled=top.nunjucksPrecompiled||{},${literal(name)},` +
    `{enumerable:true,configurable:true,writable:true,value:${code}});${after}\n})();\n`
  )
}

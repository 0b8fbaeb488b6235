// V8 copies small functions into each caller that it optimises. That pays in a server, but a gulp build is over in
// about a second, and the copying keeps its cores busy for longer than that. JavaScript cannot forbid it, but size does.
//
// One of two comments may open a function's body:
//   // @outOfLine            The function is padded.
//   // @outOfLine in builds  It stays as it is, and gets a padded twin. src/compiler/out-of-line.ts picks that up.

/** It never runs. At ten bytes of bytecode a term, it is past the 460 that V8 inlines at most. */
const UNUSED = `never = never${' ^ 1e9'.repeat(46)}; `
const PADDING = `if (never !== void 0) { ${UNUSED}}`
/**
 * V8 optimises a function once enough of its bytecode has run, and counts what a jump table skips as run.
 * So this has a function optimised after about 1,000 calls, which suits those that templates call.
 */
const COUNTED_PADDING = `switch (0) { case 1: ${UNUSED}case 2: case 3: case 4: case 5: case 6: case 0: }`
const CALLED_BY_TEMPLATES = /[\\/]src[\\/](runtime|builtins)[\\/][^\\/]+$/

const MARK = /\/\/ @outOfLine$/gm
const TWIN_MARK = '// @outOfLine in builds'
const TOP_LEVEL_FUNCTION = /^(?:export )?(function (\w+)[^]*?^\})/gm

export function padded(source, path) {
  if (!source.includes('// @outOfLine')) return source
  const padding = CALLED_BY_TEMPLATES.test(path) ? COUNTED_PADDING : PADDING
  let twins = ''
  let unpaired = source.split(TWIN_MARK).length - 1
  for (const [, code, name] of source.matchAll(TOP_LEVEL_FUNCTION)) {
    if (!code.includes(TWIN_MARK)) continue
    twins += `${name}[Symbol.for('gulp-njk.outOfLine')] = ${code.replace(TWIN_MARK, padding)};\n`
    unpaired--
  }
  if (unpaired > 0) throw new Error(`${path}: "${TWIN_MARK}" belongs once in a top-level function`)
  return `${source.replace(MARK, padding)}\n;var never;\n${twins}`
}

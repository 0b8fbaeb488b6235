import { expect } from 'chai'
import { buildSync } from 'esbuild'
import { runInNewContext } from 'node:vm'
import { root } from './installs.js'

/** What `result` is after `contents` has run, and the builds of the runtime that its bundle holds. */
function bundled(contents: string, conditions?: string[]) {
  const { outputFiles, metafile } = buildSync({
    stdin: { contents, resolveDir: root },
    absWorkingDir: root,
    conditions,
    bundle: true,
    write: false,
    metafile: true,
  })
  return {
    result: runInNewContext(`${outputFiles[0].text}; result`),
    builds: Object.keys(metafile.inputs).filter((name) => /runtime\.c?js$/.test(name)),
  }
}

describe('require of gulp-njk/runtime outside Node', () => {
  it('gives the object that import gives, where the condition "module" holds', () => {
    const code =
      "import runtime from 'gulp-njk/runtime'; globalThis.result = runtime === require('gulp-njk/runtime')"
    expect(bundled(code)).to.eql({ result: true, builds: ['dist/runtime.js'] })
  })

  it('loads no ES module where it does not', () => {
    const code = "globalThis.result = typeof require('gulp-njk/runtime').env.render"
    expect(bundled(code, [])).to.eql({ result: 'function', builds: ['dist/runtime.cjs'] })
  })
})

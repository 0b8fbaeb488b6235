// The sites that other people wrote, and one of three small pages. Each is written out once, as its users have it on disk.
import { execFileSync } from 'node:child_process'
import { rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { digestOf } from './digest.js'
import { probe } from './measures.js'
import { QUIET } from './plugins.js'
import { GULP } from './projects.js'
import { pagesIn } from './sites.js'
import { DOWNLOADS, realSite, writePages } from './real-site.js'

const RIVALS = ['gulp-njk', 'gulp-nunjucks-render']

export const realTransform = (name, pages) => ({
  contenders: [...RIVALS, QUIET],
  pages,
  sample: (contender) =>
    contender === QUIET ? probe('real', 'gulp-njk', name, 'quiet') : probe('real', contender, name, 'cold'),
})

export const realAgain = (name, pages) => ({
  contenders: RIVALS,
  pages,
  sample: (contender) => probe('real', contender, name, 'again'),
})

/** A folder with a site's pages and a gulpfile. It lies in the project, where the command line finds gulp. */
function projectFor(name) {
  const cwd = writePages(name, join(DOWNLOADS, `project-${name}`))
  const { manageEnv, ...plain } = realSite(name).options
  const gulpfile = `
    import gulp from 'gulp'
    const { default: render } = await import(process.env.PLUGIN)
    const options = { ...${JSON.stringify(plain)}, manageEnv: ${manageEnv} }
    if (process.env.QUIET) options.warnings = false
    export default () => gulp.src('pages/**/*.njk').pipe(render(options)).pipe(gulp.dest('out'))`
  writeFileSync(join(cwd, 'gulpfile.js'), gulpfile)
  return cwd
}

export function realBuild(name, pages) {
  let cwd
  return {
    contenders: [...RIVALS, QUIET],
    pages,
    sample(contender) {
      cwd ??= projectFor(name)
      const choice = contender === QUIET ? { PLUGIN: 'gulp-njk', QUIET: 'yes' } : { PLUGIN: contender }
      const command = [GULP, '--silent']
      const start = performance.now()
      execFileSync(process.execPath, command, { cwd, env: { ...process.env, ...choice }, stdio: 'pipe' })
      const time = performance.now() - start
      const output = digestOf(pagesIn(join(cwd, 'out')))
      rmSync(join(cwd, 'out'), { recursive: true })
      return { time, output }
    },
  }
}

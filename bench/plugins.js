// Each function loads its plugin itself, so that a cold run pays for the loading.
export const PLUGINS = {
  async 'gulp-njk'(options) {
    const { default: render } = await import('gulp-njk')
    return render(options)
  },

  async 'gulp-nunjucks-render'(options) {
    const { default: render } = await import('gulp-nunjucks-render')
    return render(options)
  },

  // Left alone it makes an environment for each file, and so compiles every layout again.
  async 'gulp-nunjucks'({ path, data }) {
    const { nunjucksCompile } = await import('gulp-nunjucks')
    const { default: nunjucks } = await import('nunjucks')
    return nunjucksCompile(data, { env: new nunjucks.Environment(new nunjucks.FileSystemLoader(path)) })
  },
}

/** The name of the build that has no plugin. */
export const COPY = 'plain copy'

/** gulp-njk with `warnings: false`. */
export const QUIET = 'no warnings'

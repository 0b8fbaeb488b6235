// The guide's `dev` task, for the benchmark's blog.
import browserSync from 'browser-sync'
import gulp from 'gulp'
import preview from '../../dist/browser-sync.js'
import render from '../../dist/index.js'
import { OPTIONS, SOURCES } from '../blog-site.js'

const cache = render.createCache()

const pages = () =>
  cache
    .src(SOURCES)
    .pipe(render({ ...OPTIONS, cache, changedOnly: true }))
    .pipe(gulp.dest('out'))

export default function serve(done) {
  const plugins = [preview(cache)]
  const settings = { listen: 'localhost', online: false, open: false, ui: false, notify: false }
  gulp.watch(['pages', 'layouts'], { delay: 50 }, pages)
  pages()
    .on('finish', () => browserSync.create().init({ server: 'out', plugins, ...settings }, done))
    .resume()
}

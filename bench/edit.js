// From an edit to the end of the rebuild, under gulp's command line and with no watcher.
import { execFileSync } from 'node:child_process'
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { makeBlog, pageCountOf } from './blog-site.js'
import { GULP, linkPackages, settle } from './projects.js'
import { writePages } from './real-site.js'

const probeIn = (makeSite, probe, task, pages) => ({
  contenders: ['gulp-njk'],
  pages,
  async sample(_, scratch) {
    const cwd = makeSite(join(scratch, 'edited'))
    await settle()
    const gulpfile = join(import.meta.dirname, 'probes', `${probe}.js`)
    const command = ['--expose-gc', GULP, '--silent', '--gulpfile', gulpfile, '--cwd', cwd, task]
    // Each rebuild of a real site prints its warnings, which go unread unless the probe fails.
    const printed = execFileSync(process.execPath, command, { stdio: 'pipe', maxBuffer: 2 ** 28 })
    rmSync(cwd, { recursive: true })
    return JSON.parse(String(printed).trim().split('\n').at(-1))
  },
})

const blog = (posts, task) => probeIn((folder) => makeBlog(folder, posts), 'edits', task, pageCountOf(posts))

const real = (name, pages) =>
  probeIn((folder) => linkPackages(writePages(name, folder)), 'real-edits', name, pages)

const figure =
  (measure, kind, field = 'time') =>
  (round, contender) =>
    round[measure][contender]?.[kind][field]

/** gulp-njk's figure as a multiple of another of its own. */
const beside = (name, other, atMost) => ({
  name,
  ratio: (of) => of('gulp-njk') / of('gulp-njk', other),
  atMost,
})

const within = (ms) => ({ name: `${ms} ms`, ratio: (of) => of('gulp-njk') / ms, atMost: 1 })

const besideSource = (kind, atMost) => beside('gulp.src alone', figure('edits', kind, 'gulpSrc'), atMost)

const line = (work, read, ...comparisons) => ({ work, unit: 'ms', read, comparisons })

const after = (what, kind, ...comparisons) =>
  line(`blog, 1,000 posts, rebuild after ${what}`, figure('edits', kind), ...comparisons)

export const EDIT = {
  measures: { edits: blog(1000, 'everything') },
  lines: [
    line('blog, 1,000 posts, gulp.src alone', figure('edits', 'body', 'gulpSrc')),
    line('blog, 1,000 posts, cache.src alone', figure('edits', 'body', 'cacheSrc'), within(15)),
    after('an edit of a body', 'body', within(60), besideSource('body', 0.3)),
    after('an edit of a title', 'title', within(60), besideSource('title', 0.3)),
    after('an edit of a body, with check()', 'checkedBody', within(100)),
    after('an edit of a title, with check()', 'checkedTitle', within(100)),
    after('a new post', 'added', within(150)),
    after('a deleted post', 'deleted', within(150)),
    after('a changed tag', 'tag', within(150)),
    after('an edit of a body, with a filter of the user', 'filter', within(200), besideSource('filter', 3)),
    after('an edit of a body, with gulp.src', 'withGulpSrc', besideSource('withGulpSrc', 1.3)),
  ],
}

export const EDIT_AT_SCALE = {
  measures: { few: blog(1000, 'bodies'), many: blog(10_000, 'bodies'), long: blog(1000, 'memory') },
  lines: [
    line('blog, 10,000 posts, cache.src alone', figure('many', 'body', 'cacheSrc'), within(150)),
    line(
      'blog, 10,000 posts, rebuild after an edit of a body',
      figure('many', 'body'),
      beside('time of 1,000', figure('few', 'body'), 10),
    ),
    {
      work: 'blog, 1,000 posts, memory held after 50 more rebuilds',
      unit: 'MiB',
      read: figure('long', 'held', 'after'),
      comparisons: [beside('memory before', figure('long', 'held', 'before'), 1.1)],
    },
  ],
}

const REAL_SITES = Object.entries({ ons: 290, defra: 49 })

export const EDIT_REAL = {
  measures: Object.fromEntries(REAL_SITES.map(([name, pages]) => [name, real(name, pages)])),
  lines: REAL_SITES.map(([name, pages]) =>
    line(
      `${name}, ${pages} pages, rebuild after an edit of a page`,
      figure(name, 'page'),
      beside('the same with gulp.src', figure(name, 'withGulpSrc')),
      beside('a warm build with no cache', figure(name, 'withGulpSrc', 'clean')),
    ),
  ),
}

// A bad page inside each kind of wrapper, through the real command line, with other plugins before and after.
import { expect } from 'chai'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import {
  goodPages,
  gulpProject,
  GULPS,
  required,
  STYLES,
  timesIn,
  WATCH_RETRIES,
} from '../support/gulp-project.js'
import { writeFiles } from '../support/streams.js'

const LOG = '(error) => console.log(error.message)'

/** The streams up to and including `plugin`. */
const WRAPPERS = {
  'no wrapper': '[src(), other(), plugin]',
  'gulp-if': `[src(), other(), ${required('gulp-if')}(/njk$/, plugin)]`,
  'gulp-if right after the source': `[src(), ${required('gulp-if')}(/njk$/, plugin)]`,
  lazypipe: `[src(), ${required('lazypipe')}().pipe(other).pipe(() => plugin).pipe(other)()]`,
  'the end of a lazypipe': `[src(), ${required('lazypipe')}().pipe(other).pipe(() => plugin)()]`,
  'ordered-read-streams': `[${required('ordered-read-streams')}([src().pipe(other()).pipe(plugin)])]`,
  'merge-stream': `[${required('merge-stream')}(src().pipe(other()).pipe(plugin))]`,
  'stream-composer': `[src(), ${required('stream-composer')}.pipeline(other(), plugin, other())]`,
  'stream.compose': '[src(), compose(passing(), plugin, passing())]',
  'the end of a stream.compose': '[src(), compose(passing(), plugin)]',
  'a handler that logs': `[src(), other(), plugin.on('error', ${LOG})]`,
  'a handler that logs, on gulp-if': `[src(), ${required('gulp-if')}(/njk$/, plugin).on('error', ${LOG})]`,
  'a handler that logs, in gulp-if': `[src(), ${required('gulp-if')}(/njk$/, plugin.on('error', ${LOG}))]`,
}

function project(gulp, style, wrapper, more = {}) {
  const gulpfile = `
    ${STYLES[style]}
    const through = ${required('through2')}
    const { compose, PassThrough } = require('node:stream')
    const passing = () => new PassThrough({ objectMode: true })
    const src = () => gulp.src('pages/*.njk')
    const other = () => through.obj((file, _, done) => setTimeout(done, 1, null, file))
    function holding(files = []) {
      return through.obj((file, _, done) => done(void files.push(file)), function (done) {
        for (const file of files) this.push(file)
        done()
      })
    }
    const build = (plugin, ...after) => join(...${wrapper}, other(), ...after, gulp.dest('out'))
    const deploy = async () => console.log('deployed')
    const keepGoing = () => build(render({ keepGoing: true }), holding())
    const stop = () => build(render())
    const caught = (task) => () => task().catch(() => {}).then(() => new Promise((go) => setTimeout(go, 50)))
    const watching = (task) => (done) => void gulp.watch('pages/*.njk', { ignoreInitial: false, delay: 10 }, task)
    module.exports = {
      keepGoing: gulp.series(keepGoing, deploy), stop: gulp.series(stop, deploy),
      watchKeepGoing: watching(keepGoing), watchStop: watching(stop),
      catchKeepGoing: caught(keepGoing), catchStop: caught(stop),
      withCallback: (done) => void keepGoing().on('finish', done),
      plain: () => build(render({ keepGoing: true })),
    }`
  return gulpProject(gulp, gulpfile, { ...goodPages(59), 'pages/p30x.njk': '\n{{ nope() }}', ...more })
}

const FAULT = 'p30x.njk:2:4'

for (const [version, gulp] of Object.entries(GULPS)) {
  for (const style of Object.keys(STYLES)) {
    describe(`a bad page under gulp ${version} with ${style}`, () => {
      for (const [name, wrapper] of Object.entries(WRAPPERS)) {
        // pipeline() does not take the old kind of stream that lazypipe makes, and with a catch a handler has no job.
        if (style === 'pipeline()' && /lazypipe|handler/.test(name)) continue

        it(`fails the task once with ${name}, and with keepGoing loses no page`, async () => {
          const projects = [project(gulp, style, wrapper), project(gulp, style, wrapper)]
          for (const { code, output } of await Promise.all([
            projects[0].run('keepGoing'),
            projects[1].run('stop'),
          ])) {
            expect([code, timesIn(output, FAULT), timesIn(output, 'deployed')], output).to.eql([1, 1, 0])
            expect(output).not.to.match(/^\s+at |premature|async completion/im)
          }
          expect(projects[0].pages()).to.have.length(59)
        })

        it(`leaves a watcher running with ${name}`, async function () {
          this.retries(WATCH_RETRIES)
          const watched = ['watchKeepGoing', 'watchStop'].map((task) => {
            const { watch, root, pages } = project(gulp, style, wrapper)
            return watch(task, async (until) => {
              await until((output) => output.includes(FAULT))
              await until(
                () => pages().length === 60,
                () => writeFiles(root, { 'pages/p30x.njk': 'mended' }),
              )
            })
          })
          await Promise.all(watched)
        })
      }
    })
  }

  describe(`a bad page under gulp ${version}`, () => {
    for (const [name, task] of [
      ['no wrapper', 'catchStop'],
      ['no wrapper', 'catchKeepGoing'],
      ['gulp-if', 'catchStop'],
      ['stream-composer', 'catchStop'],
      ['stream.compose', 'catchStop'],
    ]) {
      it(`is the business of a program that catches it (${name}, ${task})`, async () => {
        const { run, call } = project(gulp, 'pipeline()', WRAPPERS[name])
        for (const { code, output } of await Promise.all([run(task), call(task)]))
          expect([code, timesIn(output, FAULT)], output).to.eql([0, 0])
      })
    }

    for (const name of ['gulp-if', 'a handler that logs']) {
      it(`fails a task that takes a callback (${name})`, async () => {
        const { run, pages } = project(gulp, '.pipe()', WRAPPERS[name])
        const { code, output } = await run('withCallback')
        expect([code, timesIn(output, FAULT), pages().length], output).to.eql([1, 1, 59])
      })
    }

    for (const [name, style] of [
      ['no wrapper', '.pipe()'],
      ['gulp-if', '.pipe()'],
      ['stream.compose', 'pipeline()'],
    ]) {
      it(`fails a script that has no task (${name})`, async () => {
        const { code, output } = await project(gulp, style, WRAPPERS[name]).call('plain')
        expect([code, timesIn(output, '1 page failed')], output).to.eql([1, 1])
      })
    }

    it('lets the tasks go on after a handler that ends the stream, and fails the process', async () => {
      const wrapper = `[src(), plugin.on('error', function (error) { console.log(error); this.emit('end') })]`
      const { code, output } = await project(gulp, '.pipe()', wrapper).run('stop')
      expect([code, timesIn(output, FAULT), timesIn(output, 'deployed')], output).to.eql([1, 1, 1])
    })

    it('is only reported under gulp-plumber, with keepGoing and without', async () => {
      for (const task of ['keepGoing', 'stop']) {
        const { run, pages } = project(
          gulp,
          '.pipe()',
          `[src(), ${required('gulp-plumber')}(), other(), plugin]`,
        )
        const { code, output } = await run(task)
        expect([code, timesIn(output, FAULT), pages().length], output).to.eql([0, 1, 59])
      }
    })
  })
}

/** `task` is the code of the task `build`, which `deploy` follows in `release`. */
function programWith(gulp, task) {
  const gulpfile = `
    const { pipeline } = require('node:stream/promises')
    const { compose, PassThrough } = require('node:stream')
    const composed = (plugin) => compose(plugin, new PassThrough({ objectMode: true }))
    const gulpIf = ${required('gulp-if')}, merge = ${required('merge-stream')}
    const src = () => gulp.src('pages/*.njk'), dest = (folder = 'out') => gulp.dest(folder)
    const going = () => render({ keepGoing: true }), wrapped = (plugin) => gulpIf(/njk$/, plugin)
    const slow = () => ${required('through2')}.obj((file, _, done) => setTimeout(done, 8, null, file.clone()))
    const log = ${LOG}, caught = () => console.log('caught')
    const work = () => new Promise((go) => setTimeout(go, 1200))
    const onChange = (handler) => gulp.watch('pages/*.njk').on('change', handler)
    exports.build = ${task}
    exports.release = gulp.series(exports.build, async () => console.log('deployed'))`
  return gulpProject(gulp, gulpfile, { ...goodPages(59), 'pages/p30x.njk': '\n{{ nope() }}' })
}

const promised = (plugin) =>
  `new Promise((ok, no) => src().pipe(${plugin}).on('error', no).pipe(dest()).on('end', ok))`

const HANDLERS = {
  'a handler that logs': "src().pipe(render()).on('error', log).pipe(dest())",
  keepGoing: "src().pipe(going()).on('error', log).pipe(dest())",
  'keepGoing in gulp-if': "src().pipe(wrapped(going())).on('error', log).pipe(dest())",
  'keepGoing and no handler': 'src().pipe(going()).pipe(dest())',
}

/** Each with the number of pages that it must write, if it keeps going. */
const CATCHES = {
  'a promise around .pipe()': [promised('render()')],
  'a promise around .pipe(), with keepGoing': [promised('going()'), 59],
  'pipeline() around gulp-if': ['pipeline(src(), wrapped(render()), dest())'],
  'pipeline() around gulp-if, with keepGoing': ['pipeline(src(), wrapped(going()), slow(), dest())', 59],
  'pipeline() around stream.compose, with keepGoing': [
    'pipeline(src(), composed(going()), slow(), dest())',
    59,
  ],
  'pipeline() that starts at the plugin': ['pipeline(src().pipe(going()), slow(), dest())', 59],
}

const BRANCHES = {
  'two merged streams': [
    "() => merge(src().pipe(going()).pipe(dest()), src().pipe(going()).pipe(slow()).pipe(dest('more')))",
    2,
  ],
  'two pipelines': [
    "() => Promise.all([pipeline(src(), going(), dest()), pipeline(src(), going(), slow(), dest('more'))])",
    1,
  ],
  'a fork': [
    "(_, pages = src().pipe(going())) => (pages.pipe(slow()).pipe(dest('more')), pages.pipe(dest()))",
    1,
  ],
  'a fork into two pipelines': [
    "(_, pages = src().pipe(going())) => Promise.all([pipeline(pages, slow(), dest('more')), pipeline(pages, dest())])",
    1,
  ],
}

for (const [version, gulp] of Object.entries(GULPS)) {
  describe(`a program under gulp ${version}`, () => {
    for (const [name, chain] of Object.entries(HANDLERS)) {
      it(`goes on watching after a build in a change handler fails (${name})`, async function () {
        this.retries(WATCH_RETRIES)
        const tasks = [
          `(done) => void onChange(() => ${chain})`,
          `() => onChange(async () => (await 0, ${chain}))`,
        ]
        const watched = tasks.map((task) => {
          const { watch, root, pages } = programWith(gulp, task)
          let hasStarted = false
          return watch('build', async (until) => {
            await until(
              (output) => output.includes(FAULT),
              () => (hasStarted ||= pages().length > 0) || writeFiles(root, { 'pages/p0.njk': 'changed' }),
            )
            await until(
              () => pages().length === 60,
              () => writeFiles(root, { 'pages/p30x.njk': 'mended' }),
            )
            await until((output) => !output.includes('errored'))
          })
        })
        await Promise.all(watched)
      })
    }

    for (const [name, [promise, count]] of Object.entries(CATCHES)) {
      it(`has the error to itself, however long it then works (${name})`, async () => {
        const { run, call, pages } = programWith(gulp, `() => ${promise}.catch(caught).then(work)`)
        const results = [await run('build')]
        if (count) expect(pages()).to.have.length(count)
        for (const { code, output } of [...results, await call('build')])
          expect([code, timesIn(output, FAULT), timesIn(output, 'caught')], output).to.eql([0, 0, 1])
      })
    }

    for (const [name, [task, reports]] of Object.entries(BRANCHES)) {
      it(`writes the good pages of every branch before it fails (${name})`, async () => {
        const { run, pages, root } = programWith(gulp, task)
        const { code, output } = await run('release')
        expect([code, timesIn(output, FAULT), timesIn(output, 'deployed')], output).to.eql([1, reports, 0])
        expect([pages().length, readdirSync(join(root, 'more')).length]).to.eql([59, 59])
      })
    }

    for (const [name, task] of Object.entries({
      'the task does not wait for the stream': 'async () => src().pipe(wrapped(going())).pipe(dest())',
      'the pipeline() inside a wrapper is the only one to hear of the error': `(_, writable = new PassThrough({ objectMode: true })) => {
        const stream = require('node:stream')
        const readable = stream.pipeline(writable, going(), new PassThrough({ objectMode: true }), () => {})
        return pipeline(src(), stream.Duplex.from({ writable, readable }), dest())
      }`,
      'the plugin was made outside the task':
        '((plugin) => () => src().pipe(plugin).pipe(dest()))(wrapped(going()))',
    })) {
      it(`fails when ${name}`, async () => {
        const { run, pages } = programWith(gulp, task)
        const { code, output } = await run('build')
        expect([code, timesIn(output, FAULT), pages().length], output).to.eql([1, 1, 59])
      })
    }
  })
}

// What is measured, and the lines of the table that each row prints.
import {
  checkAlone,
  checkPlaces,
  denseMarkdown,
  largeJson,
  later,
  mergeOf,
  pagePerRecord,
  postsWith,
  rebuild,
  scanOf,
  seededTypos,
  threadedRate,
  transformAlone,
  warmRate,
  wholeBuild,
} from './measures.js'
import { BLOG } from './blog.js'
import { realAgain, realBuild, realTransform } from './real.js'
import { COPY, QUIET } from './plugins.js'
import { EDIT, EDIT_AT_SCALE, EDIT_REAL } from './edit.js'
import { PREVIEW } from './preview.js'
import { WATCH } from './watch.js'

const RENDER = 'gulp-nunjucks-render'

const figure = (measure, field) => (round, contender) => round[measure][contender]?.[field]
const quotient = (over, under) => (round, contender) => over(round, contender) / under(round, contender)

/** gulp-njk's figure as a multiple of another contender's. */
const multipleOf = (other, target) => ({
  name: other,
  ratio: (figureOf) => figureOf('gulp-njk') / figureOf(other),
  ...target,
})

const speedOver = (other, atLeast) => ({
  name: `speed of ${other}`,
  ratio: (figureOf) => figureOf(other) / figureOf('gulp-njk'),
  atLeast,
})

const ownRatio = (name, target) => ({ name, ratio: (figureOf) => figureOf('gulp-njk'), ...target })

/** The figure is a percentage. */
const share = (name, atLeast) => ({ name, ratio: (figureOf) => figureOf('gulp-njk') / 100, atLeast })

const line = (work, unit, read, ...comparisons) => ({ work, unit, read, comparisons })

/** The time of the measure `many` as a multiple of that of `few`. */
const growth = (many, few, atMost) =>
  line(
    `${many} against ${few}`,
    'x',
    quotient(figure('many', 'time'), figure('few', 'time')),
    ownRatio(`time of ${few}`, { atMost }),
  )

const scanLine = (measure, count) =>
  line(`200 pages whose filter scans ${count} records`, 'ms', figure(measure, 'time'), speedOver(RENDER, 1), {
    name: `speed of ${RENDER}, in compat`,
    ratio: (figureOf) => figureOf(RENDER) / figureOf('compat'),
    atLeast: 1,
  })

const cold = (kind, pages, atLeast) => ({
  measures: { cold: transformAlone(kind, pages) },
  lines: [
    line(
      `generated ${kind}, ${pages.toLocaleString('en')} pages, transform`,
      'ms',
      figure('cold', 'time'),
      speedOver(RENDER, atLeast),
    ),
  ],
})

const warm = (workload, ...comparisons) => ({
  measures: { warm: warmRate(workload, ['gulp-njk', ...comparisons.map(({ name }) => name)]) },
  lines: [line(`${workload}.njk, warm`, '/s', figure('warm', 'rate'), ...comparisons)],
})

function real(site, pages, firstAtLeast, laterAtLeast) {
  const [transform, build] = [realTransform(site, pages), realBuild(site, pages)]
  const costOfWarnings = multipleOf(QUIET, site === 'three' ? {} : { atMost: 1.3 })
  const timeOf = (measure, work, speed) =>
    line(`${site}, ${pages} pages, ${work}`, 'ms', figure(measure, 'time'), speed, costOfWarnings)
  return {
    measures: { transform, transformLater: later(transform), build, buildLater: later(build) },
    lines: [
      timeOf('transform', 'transform, first run', speedOver(RENDER, firstAtLeast)),
      timeOf('transformLater', 'transform, later run', speedOver(RENDER, laterAtLeast)),
      timeOf('build', 'whole gulp process, first run', speedOver(RENDER)),
      timeOf('buildLater', 'whole gulp process, later run', speedOver(RENDER)),
    ],
  }
}

const chain = (name, posts, what) => ({
  measures: { with: postsWith(name, posts), without: postsWith('nothing', posts) },
  lines: [
    line(`${posts.toLocaleString('en')} posts, each with ${what}`, 'ms', figure('with', 'time')),
    line(
      'with that against without',
      'x',
      quotient(figure('with', 'time'), figure('without', 'time')),
      ownRatio('time without', { atMost: 2 }),
    ),
  ],
})

export const ROWS = {
  ons: real('ons', 290, 1.25, 2),
  defra: real('defra', 49, 1.25, 2),
  three: real('three', 3, 0.8),
  again: {
    measures: { again: realAgain('ons', 290) },
    lines: [
      line(
        'ons, second build after an edit of its layout',
        'ms',
        figure('again', 'time'),
        speedOver(RENDER, 2.2),
      ),
    ],
  },
  typos: {
    measures: { seeded: seededTypos(300) },
    lines: [
      line(
        '300 typos that damage a page of ons or defra',
        '%',
        figure('seeded', 'share'),
        share('of them get a warning', 0.85),
      ),
    ],
  },
  shop: cold('shop', 1000, 3.5),
  govuk: cold('govuk', 1000, 5),
  'shop-20': cold('shop', 20, 1.4),
  build: {
    measures: { build: wholeBuild('shop', 1000) },
    lines: [
      line('generated shop, 1,000 pages, src to dest', 'ms', figure('build', 'time'), multipleOf(COPY)),
    ],
  },
  full: warm('full', multipleOf('nunjucks', { atLeast: 5 })),
  small: warm('small', multipleOf('nunjucks', { atLeast: 2 }), multipleOf('Eta')),
  scale: {
    measures: { few: wholeBuild('shop', 1000), many: wholeBuild('shop', 10_000) },
    lines: [
      line('generated shop, 10,000 pages, src to dest', 'ms', figure('many', 'time')),
      growth('10,000 pages', '1,000', 11),
      line('peak memory, 1,000 pages', 'MiB', figure('few', 'memory'), multipleOf(RENDER)),
      line('peak memory, 10,000 pages', 'MiB', figure('many', 'memory'), multipleOf(RENDER, { atMost: 1 })),
    ],
  },
  rebuild: {
    measures: { cached: rebuild('govuk', 1000) },
    lines: [
      line('generated govuk, 1,000 pages, empty cache', 'ms', figure('cached', 'clean')),
      line('generated govuk, one page edited', 'ms', figure('cached', 'time')),
      line(
        'one page edited against no cache',
        'x',
        quotient(figure('cached', 'time'), figure('cached', 'plain')),
        ownRatio('time of a clean build'),
      ),
    ],
  },
  blog: BLOG,
  watch: WATCH,
  preview: PREVIEW,
  edit: EDIT,
  'edit-scale': EDIT_AT_SCALE,
  'edit-real': EDIT_REAL,
  check: {
    measures: {
      few: checkAlone('shop', 1000, 'sound'),
      many: checkAlone('shop', 10_000, 'sound'),
      dead: checkAlone('shop', 1000, 'dead'),
      ons: checkAlone('ons', 290, 'dead'),
    },
    lines: [
      line(
        'check() of 1,000 pages whose links are all dead',
        'ms',
        figure('dead', 'time'),
        multipleOf('parse5'),
      ),
      line('check() of ons, 290 pages', 'ms', figure('ons', 'time'), multipleOf('parse5', { atMost: 1.5 })),
      line(
        'check() of generated shop, 1,000 pages',
        'ms',
        figure('few', 'time'),
        multipleOf('parse5', { atMost: 1.5 }),
      ),
      line(
        'check() of generated shop, 10,000 pages',
        'ms',
        figure('many', 'time'),
        multipleOf('parse5', { atMost: 1.5 }),
      ),
      growth('10,000 pages', '1,000', 11),
    ],
  },
  places: {
    measures: { placed: checkPlaces(339) },
    lines: [
      line(
        "check()'s warnings on ons and defra",
        '%',
        figure('placed', 'share'),
        share('of them have one source line', 0.98),
      ),
    ],
  },
  records: {
    measures: {
      few: pagePerRecord(5000, 'filtered'),
      many: pagePerRecord(20_000, 'filtered'),
      plain: pagePerRecord(20_000, 'plain'),
    },
    lines: [
      line('a page for each of 20,000 records', 'ms', figure('plain', 'time')),
      line('the same, with filters over the list', 'ms', figure('many', 'time')),
      line(
        'with the filters against without',
        'x',
        quotient(figure('many', 'time'), figure('plain', 'time')),
        ownRatio('time without', { atMost: 2 }),
      ),
      growth('20,000 records', '5,000', 4.4),
    ],
  },
  scan: {
    measures: { few: scanOf(4000), many: scanOf(8000) },
    lines: [
      scanLine('few', '4,000'),
      scanLine('many', '8,000'),
      growth('a scan of 8,000 records', '4,000', 3),
    ],
  },
  merge: {
    measures: { few: mergeOf(1000), many: mergeOf(10_000), fresh: mergeOf(10_000, 'new') },
    lines: [
      line('merging 10,000 messages, a tenth reworded', 'ms', figure('many', 'time')),
      growth('10,000 messages', '1,000', 15),
      line('merging 10,000 messages, all new', 'ms', figure('fresh', 'time')),
    ],
  },
  dense: {
    measures: { few: denseMarkdown(10_000), many: denseMarkdown(700_000) },
    lines: [
      line('refusing a Markdown page of 700,000 tags', 'ms', figure('many', 'time')),
      growth('that refusal', 'a page of 10,000 tags', 1),
    ],
  },
  filter: chain('filter', 1000, 'a filter of the user over pages'),
  selectattr: chain('selectattr', 3000, 'selectattr, sort and adjacent'),
  rejectattr: chain('rejectattr', 1500, 'rejectattr, sort and adjacent'),
  async: chain('async', 1500, 'tagged, sort and adjacent, beside an async filter'),
  json: {
    measures: { read: largeJson(850_000) },
    lines: [
      line(
        'a loop over 850,000 records of JSON',
        'ms',
        figure('read', 'time'),
        multipleOf('JSON.parse', { atMost: 5 }),
      ),
    ],
  },
  threads: {
    measures: { one: threadedRate('full', 1), two: threadedRate('full', 2) },
    lines: [
      line('full.njk, one worker', '/s', figure('one', 'rate'), multipleOf('nunjucks')),
      line('full.njk, two workers', '/s', figure('two', 'rate'), multipleOf('nunjucks')),
      line('two workers against one', 'x', quotient(figure('two', 'rate'), figure('one', 'rate'))),
    ],
  },
}

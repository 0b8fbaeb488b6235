import { expect } from 'chai'
import { join, relative, resolve, sep } from 'node:path'
import { searchPaths } from '../../src/engine/search-paths.js'
import { folderWith } from '../support/streams.js'

const FILES = ['t/top.njk', 't/a/a.njk', 't/a/deep/d.njk', 't/b/b.njk', 't/c (2)/x/c.txt']

const CASES: [string[], string[]][] = [
  [
    ['t/b', 't/a'],
    ['t/b', 't/a'],
  ],
  [['t/*'], ['t/a', 't/b', 't/c (2)']],
  [['t/*/'], ['t/a', 't/b', 't/c (2)']],
  [['t/{b,a}'], ['t/a', 't/b']],
  [['t/(a|b)'], ['t/a', 't/b']],
  [['t/!(a)'], ['t/b', 't/c (2)']],
  [['t/**/*.njk'], ['t', 't/a', 't/a/deep', 't/b']],
  [['t/a/**'], ['t/a', 't/a/deep']],
  [['t/c (2)/*'], ['t/c (2)/x']],
  [['*/c (2)/x'], ['t/c (2)/x']],
  [['t/c \\(2\\)/*'], ['t/c (2)/x']],
  [['t\\*'], ['t/a', 't/b', 't/c (2)']],
  [['t\\a'], ['t/a']],
  [['t\\c (2)\\*'], ['t/c (2)/x']],
  [
    ['t/none/*', 't/none'],
    ['t/none/*', 't/none'],
  ],
  [['t/a', '!t/a'], []],
  [['t/a/', 't/b', '!./t/a'], ['t/b']],
  [['t/a', 't/b', '!t\\a'], ['t/b']],
  [['t', 't/a', 't/a/deep', '!t/a/**'], ['t']],
  [['t', 't/a', '!t/*'], ['t']],
  [
    ['t/*', '!t/c (2)'],
    ['t/a', 't/b'],
  ],
  [
    ['t/**', '!t/{a,c*}'],
    ['t', 't/b'],
  ],
  [
    ['t/**/*.njk', '!**/deep', '!**/b.njk'],
    ['t', 't/a'],
  ],
]

describe('search paths', () => {
  const start = process.cwd()
  afterEach(() => process.chdir(start))

  for (const site of ['site', 'site (old)', 'site [1] {a,b} +(x)']) {
    describe(`in a folder named ${site}`, () => {
      const root = join(folderWith(Object.fromEntries(FILES.map((name) => [`${site}/${name}`, '']))), site)
      const found = (patterns) =>
        searchPaths(patterns).map((folder) => relative(root, resolve(folder)).replaceAll(sep, '/'))

      for (const [patterns, folders] of CASES) {
        it(`takes ${patterns.join(' and ')}`, () => {
          const under = (folder) =>
            patterns.map((pattern) => pattern.replace(/^!?/, (not) => `${not}${folder}/`))
          expect(found(under(root)), 'absolute').to.eql(folders)
          process.chdir(root)
          expect(found(patterns), 'from inside').to.eql(folders)
          process.chdir('t/b')
          expect(found(under('../..')), 'from below').to.eql(folders)
          process.chdir(join(root, '..'))
          expect(found(under(site)), 'from above').to.eql(folders)
        })
      }
    })
  }
})

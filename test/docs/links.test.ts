import { expect } from 'chai'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import { ADDED_TAGS, NUNJUCKS_TAGS } from '../../src/syntax/tags/index.js'
import { root } from '../support/examples.js'
import { tokensOf } from './manual.js'

const docs = readdirSync(join(root, 'docs'), { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name.replaceAll('\\', '/')}`)

/** npm adds these three to every package. */
const packed = ['README.md', 'LICENSE', 'package.json'].concat(
  JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).files,
)

/** The targets of a page's links within the project, as paths from its root. */
function linksOf(page: string): { path: string; anchor?: string }[] {
  return tokensOf(page)
    .flatMap(({ children }) => children ?? [])
    .map((token) => String(token.attrGet('href') ?? token.attrGet('src') ?? ''))
    .filter((href) => href !== '' && !/^https?:/.test(href))
    .map((href) => {
      const [path, anchor] = href.split('#')
      return { path: path ? posix.join(posix.dirname(page), path) : page, anchor }
    })
}

/** As GitHub and npm make them. */
const anchorsOf = (page: string) =>
  tokensOf(page)
    .filter((_, index, tokens) => tokens[index - 1]?.type === 'heading_open')
    .map(({ content }) =>
      content
        .toLowerCase()
        .replace(/[^\p{L}\p{N}_ -]/gu, '')
        .replaceAll(' ', '-'),
    )

function faultOf({ path, anchor }: { path: string; anchor?: string }): string[] {
  if (!existsSync(join(root, path))) return [`${path} does not exist`]
  if (!packed.includes(path.split('/')[0])) return [`${path} is not in the npm package`]
  return anchor && !anchorsOf(path).includes(anchor) ? [`${path} has no heading #${anchor}`] : []
}

describe('the manual', () => {
  for (const page of ['README.md', 'CHANGELOG.md', 'CONTRIBUTING.md', ...docs]) {
    it(`has links in ${page} that work in a clone and in the npm package`, () => {
      expect(linksOf(page).flatMap(faultOf)).to.deep.equal([])
    })
  }

  it('has every page listed in the README', () => {
    expect(linksOf('README.md').map(({ path }) => path)).to.include.members(docs)
  })

  it('shows every tag on the page about the language', () => {
    const page = readFileSync(join(root, 'docs/reference/language.md'), 'utf8')
    const tags = [...NUNJUCKS_TAGS.keys(), ...ADDED_TAGS.keys()]
    expect(tags.filter((tag) => !new RegExp(`\\{% ${tag}\\b`).test(page))).to.deep.equal([])
  })
})

import { expect } from 'chai'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import nunjucks from 'nunjucks'
import * as built from '../../dist/engine.js'
import * as engine from '../../src/engine.js'
import { renderLater } from '../support/engines.js'

const dist = join(dirname(createRequire(import.meta.url).resolve('govuk-frontend/package.json')), 'dist')
const folder = join(dist, 'govuk/components')

const components = readdirSync(folder)
  .filter((name) => existsSync(join(folder, name, 'fixtures.json')))
  .map((name) => {
    const macro = `govuk-${name}`.replace(/-(.)/g, (_, letter) => letter.toUpperCase())
    return {
      name,
      source: `{% from "govuk/components/${name}/macro.njk" import ${macro} %}{{ ${macro}(options) }}`,
      fixtures: JSON.parse(readFileSync(join(folder, name, 'fixtures.json'), 'utf8')).fixtures,
    }
  })

describe('the fixtures of govuk-frontend', () => {
  it('number more than 700', () => {
    expect(components.flatMap(({ fixtures }) => fixtures)).to.have.length.above(700)
  })

  it("render to Nunjucks' bytes in the built package", () => {
    const oracle = new nunjucks.Environment(new nunjucks.FileSystemLoader(dist))
    const env = new built.Environment(new built.FileSystemLoader(dist))
    for (const { source, fixtures } of components) {
      for (const { name, options } of fixtures) {
        const [ours, theirs] = [env, oracle].map((one) =>
          one.renderString(source, structuredClone({ options })),
        )
        expect(ours, name).to.equal(theirs)
      }
    }
  })

  for (const trims of [false, true]) {
    for (const async of [false, true]) {
      describe(`${trims ? 'with' : 'without'} trimBlocks and lstripBlocks${async ? ', async' : ''}`, () => {
        const whitespace = { trimBlocks: trims, lstripBlocks: trims }
        const oracle = new nunjucks.Environment(new nunjucks.FileSystemLoader(dist), { ...whitespace })
        const env = new engine.Environment(new engine.FileSystemLoader(dist), { ...whitespace, async })

        for (const { name, source, fixtures } of components) {
          it(`${name} renders to the same bytes as under Nunjucks`, async () => {
            for (const fixture of fixtures) {
              // Each engine gets its own copy, in case a template changes its options.
              const data = () => ({ options: structuredClone(fixture.options) })
              const actual = async ? await renderLater(env, source, data()) : env.renderString(source, data())
              expect(actual, fixture.name).to.equal(oracle.renderString(source, data()))
            }
          })
        }
      })
    }
  }
})

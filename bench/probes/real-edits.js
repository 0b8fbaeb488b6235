// A gulpfile whose tasks edit pages of a real site, and print how long its rebuilds take.
import { join, relative } from 'node:path'
import { realSite } from '../real-site.js'
import { edit, watched } from '../rebuilds.js'

/** The end of a page's last block. Text outside the blocks would change nothing. */
const LAST_END = /\{%-?\s*endblock(?![^]*endblock)/

async function rebuilds(name) {
  const { pages, options } = realSite(name)
  const editable = pages.filter(({ source }) => LAST_END.test(source))
  function change(i) {
    const { base, path } = editable[Math.floor((editable.length * i) / 7)]
    edit(join('pages', relative(base, path)), (text) => text.replace(LAST_END, '<p>One more line.</p>$&'))
  }
  const timeWith = async (way) => (await watched('pages/**/*.njk', options, way)).timeEdits(change)
  const [page, withGulpSrc] = [await timeWith(), await timeWith({ hasGulpSrc: true })]
  console.log(JSON.stringify({ page, withGulpSrc, output: page.output }))
}

export const ons = () => rebuilds('ons')
export const defra = () => rebuilds('defra')

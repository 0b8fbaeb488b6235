// A gulpfile whose tasks edit the blog, and print how long its rebuilds take.
import { rmSync, writeFileSync } from 'node:fs'
import { EDITS, OPTIONS, post, postPath, SOURCES } from '../blog-site.js'
import { edit, watched } from '../rebuilds.js'

const options = { ...OPTIONS, filters: { shout: (text) => text.toUpperCase() } }
const blog = (way) => watched(SOURCES, options, way)
const print = (results) => console.log(JSON.stringify({ ...results, output: results.body.output }))

const body = (i) => edit(postPath(400 + i * 10), EDITS.body)
const title = (i) => edit(postPath(500 + i * 10), EDITS.title)
const tag = (i) => edit(postPath(600 + i * 8), (text) => text.replace('[post, flour]', '[post, salt]'))

export async function bodies() {
  print({ body: await (await blog()).timeEdits(body) })
}

export async function everything() {
  const results = {}
  let site = await blog()
  results.body = await site.timeEdits(body)
  results.title = await site.timeEdits(title)
  results.added = await site.timeEdits((i) => writeFileSync(postPath(1001 + i), post(1001 + i)))
  results.deleted = await site.timeEdits((i) => rmSync(postPath(700 + i * 10)))
  results.tag = await site.timeEdits(tag)
  site = await blog({ hasCheck: true })
  results.checkedBody = await site.timeEdits(body)
  results.checkedTitle = await site.timeEdits(title)
  results.withGulpSrc = await (await blog({ hasGulpSrc: true })).timeEdits(body)
  edit('layouts/base.njk', (text) => text.replace('{{ title }}', '{{ title | shout }}'))
  results.filter = await (await blog()).timeEdits(body)
  print(results)
}

export async function memory() {
  const site = await blog()
  async function heldAfter(rebuilds) {
    for (let i = 0; i < rebuilds; i++) {
      edit(postPath(100 + i), i % 2 ? EDITS.title : EDITS.body)
      await site.rebuild()
    }
    // The second collection frees the buffers that the first has found dead.
    globalThis.gc()
    globalThis.gc()
    const { heapUsed, arrayBuffers } = process.memoryUsage()
    return (heapUsed + arrayBuffers) / 2 ** 20
  }
  const held = { before: await heldAfter(10), after: await heldAfter(50) }
  print({ held, body: await site.timeEdits(body) })
}

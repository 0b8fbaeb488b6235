import { expect } from 'chai'
import express from 'express'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { executablePath, launchChromium } from '../../scripts/chromium.js'
import { build, root } from '../support/examples.js'

describe('the browser example', () => {
  it('builds a module for each template', () => {
    const { output } = build(join(root, 'examples/browser'))
    for (const name of ['basket', 'panel', 'line'])
      expect(existsSync(join(output, `templates/${name}.js`)), name).to.equal(true)
  })

  it('renders both bundles in Chromium, where eval is forbidden', async function () {
    if (!executablePath) {
      console.log('\n  Skipped the browser test: no Chromium is on PATH or in $CHROMIUM')
      this.skip()
    }
    const { output } = build(join(root, 'examples/browser'))
    const probe = "try { eval('1'); document.title = 'allowed' } catch { document.title = 'forbidden' }"
    const app = express()
      .use(express.static(output))
      .get('/probe.js', (_, response) => response.type('js').send(probe))
    const server = app.listen(0, '127.0.0.1')
    await once(server, 'listening')
    const browser = await launchChromium()
    try {
      const page = await browser.newPage()
      const errors = []
      page.on('pageerror', (error) => errors.push(error.message))
      await page.goto(`http://127.0.0.1:${server.address().port}/`)
      for (const id of ['#esbuild', '#browserify']) {
        await page.click(`${id} button >> nth=1`)
        expect((await page.textContent(id)).replace(/\s+/g, ' ').trim()).to.equal(
          'Basket (6) Poster <A2> + 1 €24.00 Postcard + 5 €7.50',
        )
      }
      expect(errors).to.eql([])
      await page.addScriptTag({ url: '/probe.js' })
      expect(await page.title()).to.equal('forbidden')
    } finally {
      await browser.close()
      server.close()
    }
  })
})

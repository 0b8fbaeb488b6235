import { expect } from 'chai'
import { execFileSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join, sep } from 'node:path'
import { pathToFileURL } from 'node:url'
import { folderWith } from './streams.js'

export const root = join(import.meta.dirname, '../..')
const gulp = join(root, 'node_modules/gulp/bin/gulp.js')

/** Runs a gulpfile through the real command line, into a temporary folder. */
export function runGulp(cwd: string, nodeFlags: string[], tasks: string[], left = {}) {
  const output = folderWith(left)
  const env = { ...process.env, SITE_OUTPUT: output }
  const log = execFileSync(process.execPath, [...nodeFlags, gulp, ...tasks], { cwd, env, encoding: 'utf8' })
  return { output, log }
}

export function build(cwd: string, ...nodeFlags: string[]) {
  const { output, log } = runGulp(cwd, nodeFlags, [], { 'withdrawn.html': '' })
  expect(readdirSync(output)).not.to.include('withdrawn.html')
  const pages = Object.fromEntries(
    readdirSync(output, { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.html'))
      .map((name) => [name.replaceAll(sep, '/'), readFileSync(join(output, name), 'utf8')]),
  )
  return { output, log, pages }
}

export const captures = (html: string, pattern: RegExp) =>
  [...html.matchAll(pattern)].map((match) => match[1])

export function expectLinksToWorkFromDisk(site: ReturnType<typeof build>, fewest: number) {
  for (const [name, html] of Object.entries(site.pages)) {
    const links = captures(html, /(?:href|src)="(.*?)"/g)
    expect(links, name).to.have.length.of.at.least(fewest)
    for (const link of links) {
      const target = new URL(link, pathToFileURL(join(site.output, name)))
      expect(target.href, name)
        .to.include(pathToFileURL(site.output).href)
        .and.match(/\.(html|css)$/)
      expect(existsSync(target), `${link} on ${name}`).to.equal(true)
    }
  }
}

import { expect } from 'chai'
import gulp from 'gulp'
import { sep } from 'node:path'
import { pipeline } from 'node:stream/promises'

/** Builds a site in its own folder. The transforms are made there, since they resolve their paths at once. */
export async function buildSite(root, glob, makeTransforms) {
  const [home, { warn, log }] = [process.cwd(), console]
  const result = { texts: {}, files: {}, warned: '', printed: '', error: '' }
  process.chdir(root)
  console.log = (text) => (result.printed += `${text}\n`)
  console.warn = (text) => {
    result.warned += text
    console.log(text)
  }
  try {
    await pipeline(gulp.src(glob), ...makeTransforms(), async (files) => {
      for await (const file of files) {
        if (file.isDirectory()) continue
        const name = file.relative.replaceAll(sep, '/')
        expect(result.files).not.to.have.property(name)
        result.files[name] = file
        result.texts[name] = String(file.contents)
      }
    })
  } catch (error) {
    result.error = error.message
  } finally {
    Object.assign(console, { warn, log })
    process.chdir(home)
  }
  return result
}

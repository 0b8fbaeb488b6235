import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import buildBlog, { output as blogOutput } from './examples/blog/gulpfile.js'
import buildSite, { output } from './examples/site/gulpfile.js'

/** Builds the example site and the example blog, and says where they are. */
export default async function site(): Promise<void> {
  await buildSite()
  await buildBlog()
  console.log(`\nThe pages are in ${output}\nOpen ${pathToFileURL(join(output, 'index.html'))}\n`)
  console.log(`The blog is in ${blogOutput}\nServe it with: npx gulp --cwd examples/blog serve\n`)
}

import gulp from 'gulp'
import render, { check } from 'gulp-njk'
import { rm } from 'node:fs/promises'
import { join, resolve } from 'node:path'

const cwd = import.meta.dirname
const output = resolve(cwd, process.env.SITE_OUTPUT ?? 'dist')
const PAGE_SIZE = 5

const productPath = (product) => `products/${product.sku}.html`
const listPath = (number) => (number === 1 ? 'index.html' : `page/${number}.html`)
const listPages = (products) => Math.ceil(products.length / PAGE_SIZE)

// Each template says in its front matter what it makes a page for.
function expand(file, context) {
  if (context.each === 'product') {
    return context.products.map((product) => ({ path: productPath(product), data: { product } }))
  }
  if (context.each === 'list page') {
    return Array.from({ length: listPages(context.products) }, (_, index) => ({
      path: listPath(index + 1),
      data: { number: index + 1, items: context.products.slice(index * PAGE_SIZE, (index + 1) * PAGE_SIZE) },
    }))
  }
}

const clean = () => rm(output, { recursive: true, force: true })

function pages() {
  return gulp
    .src('pages/*.njk', { cwd, encoding: false })
    .pipe(
      render({
        path: join(cwd, 'templates'),
        dataDir: join(cwd, 'data'),
        frontMatter: true,
        ext: '',
        expand,
        globals: { productPath, listPath, listPages },
        envOptions: { trimBlocks: true, lstripBlocks: true, strict: true },
      }),
    )
    .pipe(check({ warnings: 'error' }))
    .pipe(gulp.dest(output))
}

export default gulp.series(clean, pages)

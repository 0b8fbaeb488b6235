// The benchmark's blog. All tools get the same posts and markup, each with its own names for the list of pages.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { filesForHugo, HUGO, postForHugo } from './hugo.js'
import { linkPackages } from './projects.js'

export const ELEVENTY = 'Eleventy'

const TOPICS = ['flour', 'water', 'salt', 'yeast', 'steam', 'crust', 'crumb', 'oven']
const WORDS =
  'the dough rests in a warm bowl until it has doubled and then goes into an oven with steam'.split(' ')
const PER_PAGE = 10

export const pageCountOf = (posts) => posts + Math.ceil(posts / PER_PAGE) + TOPICS.length

const words = (seed, count) =>
  Array.from({ length: count }, (_, i) => WORDS[(seed * 7 + i * i + i) % WORDS.length]).join(' ')

export const postPath = (number) => `pages/posts/post-${String(number).padStart(5, '0')}.md`

export function post(number) {
  const section = (part) => `## Part ${part}, ${words(number + part, 3)}

${words(number + part, 60)} **${words(part, 2)}** and [${words(number, 2)}](/topics/salt/), with \`${words(part, 1)}\`.

- ${words(number, 8)}
- ${words(number + 1, 8)}

${words(number * part, 50)}
`
  return `---
title: Post ${number} on ${words(number, 3)}
date: ${new Date(Date.UTC(1990, 0, 1 + number)).toISOString().slice(0, 10)}
tags: [post, ${TOPICS[number % TOPICS.length]}]
---

This is {{ title }}.

${[1, 2, 3].map(section).join('\n')}
\`\`\`js
const loaves = ${number}
\`\`\`
`
}

const BASE = `<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><title>{{ title }}</title></head>
<body>
<nav><a href="/">Home</a>{% for name in ${JSON.stringify(TOPICS)} %}<a href="/topics/{{ name }}/">{{ name | title }}</a>{% endfor %}</nav>
<main>{% block main %}{{ content | safe }}{% endblock %}</main>
</body>
</html>
`

const postLayout = (neighbours) => `{% extends "base.njk" %}
{% block main %}${neighbours}
<article><h1>{{ title }}</h1><time>{{ date | date }}</time>{{ content | safe }}</article>
{% if previous %}<a rel="prev" href="{{ previous.url }}">{{ previous.data.title }}</a>{% endif %}
{% if next %}<a rel="next" href="{{ next.url }}">{{ next.data.title }}</a>{% endif %}
{% endblock %}
`

const listPage = (frontMatter, list) => `---
layout: base.njk
title: Posts
${frontMatter}
---
<ul>{% for post in ${list} %}<li><a href="{{ post.url }}">{{ post.data.title }}</a> {{ post.data.date | date }}</li>{% endfor %}</ul>
`

const TOPIC_PATH = 'permalink: /topics/{{ topic }}/'

export const SOURCES = 'pages/**/*.{md,njk}'
export const OPTIONS = { path: 'layouts', layout: true, markdown: true, folderData: true, pages: true }

/** What an author does to a post. */
export const EDITS = {
  body: (text) => `${text}\nOne more line.\n`,
  title: (text) => text.replace('title: ', 'title: New '),
}

const FOR_GULP = {
  'gulpfile.mjs': `import gulp from 'gulp'
import render from ${JSON.stringify(new URL('../dist/index.js', import.meta.url))}

const options = ${JSON.stringify(OPTIONS)}
export default () => gulp.src('${SOURCES}').pipe(render(options)).pipe(gulp.dest('out'))

const cache = render.createCache()
const rebuild = () =>
  cache.src('${SOURCES}').pipe(render({ ...options, cache, changedOnly: true })).pipe(gulp.dest('out'))
let start
const again = gulp.series(
  async () => (start = performance.now()),
  rebuild,
  async () => console.log('Built in', performance.now() - start, 'ms'),
)
export const watch = gulp.series(again, () => gulp.watch('pages/**', { delay: 0 }, again))
`,
  'layouts/base.njk': BASE,
  'layouts/post.njk': postLayout(
    '{% set near = pages | tagged("post") | adjacent %}{% set previous = near.previous %}{% set next = near.next %}',
  ),
  'pages/posts/_data.json': '{ "layout": "post.njk", "permalink": "/posts/{{ file.stem }}/" }',
  'pages/index.njk': listPage(
    `paginate: { over: "pages | tagged('post')", size: ${PER_PAGE} }`,
    'pagination.items',
  ),
  'pages/topics.njk': listPage(
    `paginate: { over: [${TOPICS}], as: topic }\n${TOPIC_PATH}`,
    'pages | tagged(topic)',
  ),
}

const FOR_ELEVENTY = {
  'eleventy.config.mjs': `const long = new Intl.DateTimeFormat('en', { dateStyle: 'long', timeZone: 'UTC' })

export default function (config) {
  config.addFilter('date', (value) => long.format(value))
  return { markdownTemplateEngine: 'njk', dir: { input: 'pages', includes: '../layouts', output: 'out' } }
}
`,
  'layouts/base.njk': BASE,
  'layouts/post.njk': postLayout(
    '{% set previous = collections.post | getPreviousCollectionItem %}{% set next = collections.post | getNextCollectionItem %}',
  ),
  'pages/posts/posts.json': '{ "layout": "post.njk" }',
  'pages/index.njk': listPage(
    `pagination: { data: collections.post, size: ${PER_PAGE} }\npermalink: "/{% if pagination.pageNumber %}page/{{ pagination.pageNumber + 1 }}/{% endif %}"`,
    'pagination.items',
  ),
  'pages/topics.njk': listPage(
    `topics: [${TOPICS}]\npagination: { data: topics, size: 1, alias: topic }\n${TOPIC_PATH}`,
    'collections[topic]',
  ),
}

const FILES = { 'gulp-njk': FOR_GULP, [ELEVENTY]: FOR_ELEVENTY, [HUGO]: filesForHugo(TOPICS, PER_PAGE) }

/** The folder of a blog, written on first use. */
export function makeBlog(folder, posts, tool = 'gulp-njk') {
  if (existsSync(folder)) return folder
  const files = { ...FILES[tool] }
  for (let number = 1; number <= posts; number++)
    files[postPath(number)] = tool === HUGO ? postForHugo(post(number)) : post(number)
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), text)
  }
  return tool === 'gulp-njk' ? linkPackages(folder) : folder
}

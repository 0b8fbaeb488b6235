// The benchmark's blog for Hugo, in a form that both old and new versions take.
import { spawnSync } from 'node:child_process'

export const HUGO = 'Hugo'

/** That of the `hugo` on the PATH, or undefined if there is none. */
export const HUGO_VERSION = spawnSync('hugo', ['version'], { encoding: 'utf8' }).stdout?.match(
  /v([\d.]+)/,
)?.[1]

export const postForHugo = (text) =>
  text.replace('tags: [post, ', 'topics: [').replace('{{ title }}', '{{< param title >}}')

const DATE = '{{ .Date.Format "January 2, 2006" }}'

const listPage = (list) => `{{ define "main" -}}
<ul>{{ range ${list} }}<li><a href="{{ .RelPermalink }}">{{ .Title }}</a> ${DATE}</li>{{ end }}</ul>
{{ end }}
`

export const filesForHugo = (topics, perPage) => ({
  'hugo.toml': `contentDir = "pages"
publishDir = "out"
disableKinds = ["taxonomy", "section", "RSS", "sitemap", "404"]
ignoreErrors = ["error-disable-taxonomy"]
disableHugoGeneratorInject = true
taxonomies = { topic = "topics" }
markup = { highlight = { codeFences = false } }
`,
  'layouts/_default/baseof.html': `<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><title>{{ if .IsPage }}{{ .Title }}{{ else }}Posts{{ end }}</title></head>
<body>
<nav><a href="/">Home</a>{{ range split "${topics}" "," }}<a href="/topics/{{ . }}/">{{ title . }}</a>{{ end }}</nav>
<main>{{ block "main" . }}{{ end }}</main>
</body>
</html>
`,
  'layouts/_default/single.html': `{{ define "main" -}}
<article><h1>{{ .Title }}</h1><time>${DATE}</time>{{ .Content }}</article>
{{ with .Prev }}<a rel="prev" href="{{ .RelPermalink }}">{{ .Title }}</a>{{ end }}
{{ with .Next }}<a rel="next" href="{{ .RelPermalink }}">{{ .Title }}</a>{{ end }}
{{ end }}
`,
  'layouts/_default/list.html': listPage('.Pages.ByDate'),
  'layouts/index.html': listPage(`(.Paginate site.RegularPages.ByDate ${perPage}).Pages`),
})

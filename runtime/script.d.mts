// The builds for a script element export nothing. They set the global `nunjucks`.
export {}

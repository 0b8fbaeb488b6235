import { standInFor } from './gettext/extract/stand-in.js'

/** Stands in for gettext-nunjucks. */
const Parser = standInFor('nunjucks')

export { Parser as 'module.exports', Parser as default }

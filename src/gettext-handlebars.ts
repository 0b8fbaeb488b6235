import { standInFor } from './gettext/extract/stand-in.js'

/** Stands in for gettext-handlebars. */
const Parser = standInFor('handlebars')

export { Parser as 'module.exports', Parser as default }

import { standInFor } from './gettext/extract/stand-in.js'

/** Stands in for gettext-swig. */
const Parser = standInFor('swig')

export { Parser as 'module.exports', Parser as default }

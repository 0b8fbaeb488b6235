import { extname } from 'node:path'
import { Fault } from '../../errors/fault.js'
import { pathUnder } from './output-paths.js'
import type { Document, Output } from '../stages.js'
import { checkData } from '../user-options.js'

/** The outputs that the option `expand` has made of a document, or else its own. */
export function expandedOutputs({ source, expansion: pages }: Document, own: Output): Output[] {
  if (pages === undefined || pages === null) return [own]
  if (!Array.isArray(pages)) throw new Fault('expand must return a list of { path, data }, or undefined')
  return Array.from(pages, (page, index) => {
    const item = `item ${index + 1} from expand`
    return {
      path: pathUnder(source.base, page?.path, `index${extname(own.path)}`, item),
      data: checkData(`the data of ${item}`, page.data),
      labels: [item],
    }
  })
}

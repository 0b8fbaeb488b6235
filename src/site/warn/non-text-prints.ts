import type { Spot } from '../../compiler/spots.js'
import { didYouMean } from '../../errors/suggest.js'
import type { Inspector, SeenValue } from '../../runtime/program.js'
import type { Context } from '../../runtime/templates/context.js'
import { isPlainObject } from '../../runtime/values/members.js'

const ignore = (): void => {}

/** What a template in a page's data has printed that is no text. The rules for pages do not see such templates. */
export class NonTextPrints implements Inspector {
  /** The first undefined value, with ` Did you mean "x"?` if a variable has a name like it. */
  missing: { label: string; hint: string } | undefined
  /** The label of the first object. */
  object: string | undefined
  start = ignore
  mark = ignore
  wrap = ignore
  miss = ignore

  see({ spot, value, context }: SeenValue): void {
    const isText = value !== undefined && !(isPlainObject(value) && !Object.hasOwn(value, 'toString'))
    if (isText || !['print', 'text', 'join'].includes(spot.use)) return
    const label = (spot as Spot).resort
    if (value === undefined) this.missing ??= { label, hint: didYouMean(label, (context as Context).keys()) }
    else if (spot.use !== 'text') this.object ??= label
  }
}

import type { Observed } from '../../engine/observer.js'
import type { RuleDefinition } from '../rule.js'
import { positionAt } from '../typed.js'

const HTML_COMMENT = /<!--[^]*?-->/g
const BLOCK_NAME = /(?<=\bblock\s+)content\b/

/** Nothing is known of a precompiled template. One that sets `content` itself has most likely read it first. */
const mayRead = ({ outline }: Observed): boolean =>
  outline === undefined || outline.reads.has('content') || outline.scope.names.includes('content')

export const unusedContent: RuleDefinition = {
  about: "With the option `layout`, a page's text is lost if its layout never prints `content`.",
  part(layout, facts) {
    if (facts.wrapped?.layout !== layout || mayRead(layout) || facts.loadedBy(layout).some(mayRead)) return []
    const text = facts.wrapped.content.trim()
    if (text.replace(HTML_COMMENT, '').trim() === '') return []
    const block = layout.source.search(BLOCK_NAME)
    const remedy =
      block < 0
        ? 'Add {{ content }}'
        : 'A block of that name does not print it: put {{ content }} into the block'
    return [
      {
        at: positionAt(layout.source, Math.max(block, 0)),
        message: `this layout never prints "content", so the text of its pages is lost. ${remedy}`,
        // A filter or a tag may have read it from the context.
        showsIn: (page) => !page.text.includes(text),
      },
    ]
  },
}

import type { Rule } from '../rule.js'
import { cssComment } from './css-comment.js'
import { cutText } from './cut-text.js'
import { emptyValue } from './empty-value.js'
import { escapedMarkup } from './escaped-markup.js'
import { frontMatter } from './front-matter.js'
import { hiddenVariable } from './hidden-variable.js'
import { includedMarkdown } from './included-markdown.js'
import { joinedUndefined } from './joined-undefined.js'
import { listFilter } from './list-filter.js'
import { loopOverObject } from './loop-over-object.js'
import { loopOverText } from './loop-over-text.js'
import { missingKey } from './missing-key.js'
import { missingTemplate } from './missing-template.js'
import { nearMiss } from './near-miss.js'
import { notComparison } from './not-comparison.js'
import { numbersAsText } from './numbers-as-text.js'
import { operatorInName } from './operator-in-name.js'
import { outsideBlocks } from './outside-blocks.js'
import { permalink } from './permalink.js'
import { printedDate } from './printed-date.js'
import { printedFunction } from './printed-function.js'
import { printedNan } from './printed-nan.js'
import { printedObject } from './printed-object.js'
import { pythonLiteral } from './python-literal.js'
import { setDraft } from './set-draft.js'
import { skippedData } from './skipped-data.js'
import { sourceLink } from './source-link.js'
import { templateInData } from './template-in-data.js'
import { templateInString } from './template-in-string.js'
import { textAsCondition } from './text-as-condition.js'
import { undefinedInMarkdown } from './undefined-in-markdown.js'
import { undefinedList, unknownTag } from './undefined-list.js'
import { undefinedLocal } from './undefined-local.js'
import { htmlInFeed, unescapedQuote } from './unescaped-html.js'
import { unknownBlock } from './unknown-block.js'
import { unknownFilter } from './unknown-filter.js'
import { unknownKeyword } from './unknown-keyword.js'
import { unreadData } from './unread-data.js'
import { untranslated } from './untranslated.js'
import { unusedCallBody } from './unused-call-body.js'
import { unusedContent } from './unused-content.js'
import { commaInTag, unusedKey } from './unused-key.js'
import { withoutContext } from './without-context.js'

/** Causes come before their effects. Where several rules fit one place, the first wins. */
export const RULES: Rule[] = [
  frontMatter,
  setDraft,
  unreadData,
  cutText,
  templateInData,
  skippedData,
  hiddenVariable,
  cssComment,
  pythonLiteral,
  operatorInName,
  withoutContext,
  undefinedLocal,
  unusedKey,
  nearMiss,
  undefinedList,
  unknownTag,
  commaInTag,
  unknownBlock,
  outsideBlocks,
  unusedCallBody,
  unusedContent,
  unknownKeyword,
  notComparison,
  listFilter,
  missingKey,
  numbersAsText,
  textAsCondition,
  loopOverObject,
  loopOverText,
  joinedUndefined,
  printedObject,
  printedFunction,
  printedDate,
  printedNan,
  permalink,
  templateInString,
  escapedMarkup,
  unescapedQuote,
  htmlInFeed,
  untranslated,
  emptyValue,
  undefinedInMarkdown,
  includedMarkdown,
  sourceLink,
  missingTemplate,
  unknownFilter,
]

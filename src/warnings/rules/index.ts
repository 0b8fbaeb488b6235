import type { Rule } from '../rule.js'
import { cssComment } from './css-comment.js'
import { cutText } from './cut-text.js'
import { emptyValue } from './empty-value.js'
import { escapedMarkup } from './escaped-markup.js'
import { frontMatter } from './front-matter.js'
import { hiddenVariable } from './hidden-variable.js'
import { htmlInFeed } from './html-in-feed.js'
import { includedMarkdown } from './included-markdown.js'
import { joinedUndefined } from './joined-undefined.js'
import { listFilter } from './list-filter.js'
import { loopOverObject } from './loop-over-object.js'
import { loopOverText } from './loop-over-text.js'
import { markdownComment } from './markdown-comment.js'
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
import { unescapedQuote } from './unescaped-quote.js'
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
const BY_NAME = {
  'front-matter': frontMatter,
  'set-draft': setDraft,
  'unread-data': unreadData,
  'cut-text': cutText,
  'template-in-data': templateInData,
  'skipped-data': skippedData,
  'hidden-variable': hiddenVariable,
  'css-comment': cssComment,
  'markdown-comment': markdownComment,
  'python-literal': pythonLiteral,
  'operator-in-name': operatorInName,
  'without-context': withoutContext,
  'undefined-local': undefinedLocal,
  'unused-key': unusedKey,
  'near-miss': nearMiss,
  'undefined-list': undefinedList,
  'unknown-tag': unknownTag,
  'comma-in-tag': commaInTag,
  'unknown-block': unknownBlock,
  'outside-blocks': outsideBlocks,
  'unused-call-body': unusedCallBody,
  'unused-content': unusedContent,
  'unknown-keyword': unknownKeyword,
  'not-comparison': notComparison,
  'list-filter': listFilter,
  'missing-key': missingKey,
  'numbers-as-text': numbersAsText,
  'text-as-condition': textAsCondition,
  'loop-over-object': loopOverObject,
  'loop-over-text': loopOverText,
  'joined-undefined': joinedUndefined,
  'printed-object': printedObject,
  'printed-function': printedFunction,
  'printed-date': printedDate,
  'printed-nan': printedNan,
  permalink,
  'template-in-string': templateInString,
  'escaped-markup': escapedMarkup,
  'unescaped-quote': unescapedQuote,
  'html-in-feed': htmlInFeed,
  untranslated,
  'empty-value': emptyValue,
  'undefined-in-markdown': undefinedInMarkdown,
  'included-markdown': includedMarkdown,
  'source-link': sourceLink,
  'missing-template': missingTemplate,
  'unknown-filter': unknownFilter,
}

export type RuleName = keyof typeof BY_NAME

export const RULES: Rule[] = Object.entries(BY_NAME).map(([name, rule]) => ({ name, ...rule }))

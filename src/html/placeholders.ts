// What a mail service, a server or a script will fill in later. Nobody here can know what it becomes.
import { unescape } from 'node:querystring'

const FORMS = [
  /\{|<[%?]/, // {{ url }}, ${url}, <%= url %>, <?php … ?>
  /\*\|.+\|\*/, // *|UNSUB|*
  /%%.+%%/, // %%view_url%%
  /^\[(?!object ).+\]$/, // [unsubscribe], [[link]]
  /^([%$#_-]).+\1$/, // %url%, $URL$, ##url##, __URL__, -url-
]

export const hasPlaceholderForm = (text: string): boolean => FORMS.some((form) => form.test(text))

/** Also true for one whose signs have been percent-encoded, as another Markdown converter does in a link. */
export const isPlaceholder = (text: string): boolean =>
  hasPlaceholderForm(text) || hasPlaceholderForm(unescape(text))

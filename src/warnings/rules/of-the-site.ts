// The rules that need more than templates and values. A step in `site/` applies each, and reports what it finds.
import type { Rule } from '../rule.js'

export const sourceLink: Rule = {
  name: 'source-link',
  about: 'A link leads to a `.md` file that is no page of the build.',
}

export const permalink: Rule = {
  name: 'permalink',
  about:
    'A permalink has an undefined name or an empty last part, writes HTML to a name with no extension, or gives a path that Windows refuses.',
  isOneOfMany: true,
}

export const templateInData: Rule = {
  name: 'template-in-data',
  about: 'Front matter is plain data, so `{{ … }}` in it is printed as it is.',
}

export const skippedData: Rule = {
  name: 'skipped-data',
  about: 'An undefined variable has the name of a file in `dataDir` that is not read, such as a script.',
}

export const hiddenVariable: Rule = {
  name: 'hidden-variable',
  about: "Data hides `file` or `pages` from a template that uses them as the plugin's.",
}

export const untranslated: Rule = {
  name: 'untranslated',
  about: "A page uses a message that its locale's catalog lacks.",
  isOptIn: true,
  isOneOfMany: true,
}

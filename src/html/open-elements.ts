// The elements that are open at a point of a page. They say whether what comes next is HTML, SVG or MathML.
import { isVoid } from './elements.js'
import { valueOf, type Language, type Token } from './token.js'

/** The elements whose content is HTML again. */
const HOLDS_HTML = { svg: ['foreignobject', 'desc', 'title'], math: ['mi', 'mo', 'mn', 'ms', 'mtext'] }
const HTML_ENCODING = /^(text\/html|application\/xhtml\+xml)$/i

/** These close themselves even among HTML: two elements of MathML, and Outlook's XML such as `<v:fill/>`. */
const mayCloseItself = (name: string): boolean =>
  name === 'mglyph' || name === 'malignmark' || name.includes(':')

function languageWithin(tag: Token): Language {
  const { name, language } = tag
  if (language === 'html' || HOLDS_HTML[language].includes(name)) return 'html'
  return name === 'annotation-xml' && HTML_ENCODING.test(valueOf(tag, 'encoding') ?? '') ? 'html' : language
}

export class OpenElements {
  private readonly open: { tag: Token; within: Language }[] = []
  /** By name, so that an end tag which closes nothing costs no search. */
  private readonly counts = new Map<string, number>()

  get language(): Language {
    return this.open.at(-1)?.within ?? 'html'
  }

  start(tag: Token, hasSlash: boolean): void {
    const { name } = tag
    const around = this.language
    const mayChange = around === 'html' || this.open.at(-1)!.tag.name === 'annotation-xml'
    tag.language = mayChange && (name === 'svg' || name === 'math') ? name : around
    tag.isComplete = tag.language === 'html' && !mayCloseItself(name) ? isVoid(name) : hasSlash
    if (tag.isComplete) return
    this.open.push({ tag, within: languageWithin(tag) })
    this.count(name, 1)
  }

  /** An end tag closes the nearest open element of its name. Those opened since stay without a partner. */
  end(tag: Token): void {
    while (!tag.partner && this.counts.get(tag.name)) {
      const start = this.open.pop()!.tag
      this.count(start.name, -1)
      if (start.name !== tag.name) continue
      start.partner = tag
      tag.partner = start
    }
  }

  /** A tag such as `<p>` ends a drawing or a formula for a browser. Their end tags still find their partners. */
  returnToHtml(): void {
    const { open } = this
    for (let at = open.length - 1; at >= 0 && open[at].within !== 'html'; at--) open[at].within = 'html'
  }

  private count(name: string, by: number): void {
    this.counts.set(name, (this.counts.get(name) ?? 0) + by)
  }
}

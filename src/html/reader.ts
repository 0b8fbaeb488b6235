// HTML as it was written. parse5's tokenizer reads it, because its tree has mended the tags and moved them about.
import type * as Parse5 from 'parse5'
import { lazyPackage } from '../text/lazy.js'
import { TEXT_MODES } from './elements.js'
import { OpenElements } from './open-elements.js'
import type { Token } from './token.js'

export const parse5 = lazyPackage<typeof Parse5>('parse5')

export interface Markup {
  html: string
  tokens: Token[]
  /** Each attribute that its tag has already. A browser drops it, and so does `attributes`. */
  repeats: { tag: Token; name: string; start: number }[]
  /** The offset of a comment that runs to the end of the page. */
  openComment?: number
  /** The same for a quote. */
  openQuote?: number
}

// What the tokenizer would only copy, one character at a time.
const PLAIN_TEXT = /[^<&\r\0]*/y
const PLAIN_IN_QUOTES = new Map([
  [0x22, /[^"&\r\0]*/y],
  [0x27, /[^'&\r\0]*/y],
])
const LESS_THAN = 0x3c
const EOF = -1

type TokenizerClass = new (
  handler: Parse5.TokenHandler,
  wantsText: boolean,
) => Parse5.Tokenizer & { attributeName: string; lastQuote: number }

/** It takes a plain run of characters in one step. That leaves its lines and columns wrong, and its offsets right. */
const defineTokenizer = (): TokenizerClass =>
  class extends parse5().Tokenizer {
    /** The offset of the latest quote that has opened a value. */
    lastQuote = -1

    constructor(
      handler: Parse5.TokenHandler,
      private readonly wantsText: boolean,
    ) {
      super({ sourceCodeLocationInfo: true }, handler)
      // The page is in memory anyway, so there is no gain in dropping what has been read.
      this.preprocessor.bufferWaterline = Infinity
    }

    get attributeName(): string {
      return this.currentAttr.name
    }

    protected override _stateData(code: number): void {
      if (!this.tookText(code)) super._stateData(code)
    }

    protected override _stateRawtext(code: number): void {
      if (!this.tookText(code)) super._stateRawtext(code)
    }

    protected override _stateScriptData(code: number): void {
      if (!this.tookText(code)) super._stateScriptData(code)
    }

    protected override _stateBeforeAttributeValue(code: number): void {
      super._stateBeforeAttributeValue(code)
      const plain = PLAIN_IN_QUOTES.get(code)
      if (!plain) return
      this.lastQuote = this.preprocessor.pos
      this.currentAttr.value = this.take(plain, this.preprocessor.pos + 1)
    }

    private tookText(code: number): boolean {
      if (code === LESS_THAN || code === EOF) return false
      const { html, pos, offset } = this.preprocessor
      if (this.wantsText) {
        const run = this.take(PLAIN_TEXT, offset)
        if (run) this._emitChars(run)
        return run !== ''
      }
      const next = html.indexOf('<', pos)
      this.preprocessor.pos = (next === -1 ? html.length : next) - 1
      return true
    }

    private take(pattern: RegExp, start: number): string {
      const { html } = this.preprocessor
      pattern.lastIndex = start
      pattern.test(html)
      if (pattern.lastIndex > start) this.preprocessor.pos = pattern.lastIndex - 1
      return html.slice(start, pattern.lastIndex)
    }
  }

let Tokenizer: TokenizerClass | undefined

class Reader implements Parse5.TokenHandler {
  readonly markup: Markup
  private readonly open = new OpenElements()
  private readonly tokenizer
  /** Those of the tag that is being read. */
  private repeats: { name: string; start: number }[] = []
  private endsInComment = false

  constructor(
    html: string,
    private readonly wantsText: boolean,
  ) {
    this.markup = { html, tokens: [], repeats: [] }
    this.tokenizer = new (Tokenizer ??= defineTokenizer())(this, wantsText)
    this.tokenizer.write(html, true)
  }

  onStartTag(read: Parse5.Token.TagToken): void {
    const { open, tokenizer } = this
    const tag = this.add('start', read, read.tagName)
    const places = read.location!.attrs!
    for (const { name, value } of read.attrs)
      tag.attributes.push({ name, value, start: places[name].startOffset, end: places[name].endOffset })
    if (tokenizer.inForeignNode && parse5().foreignContent.causesExit(read)) open.returnToHtml()
    open.start(tag, read.selfClosing)
    const mode = tag.language === 'html' && TEXT_MODES.get(tag.name)
    if (mode) tokenizer.state = parse5().TokenizerMode[mode]
    this.finish(tag)
  }

  onEndTag(read: Parse5.Token.TagToken): void {
    const tag = this.add('end', read, read.tagName)
    if (tag.name === 'p' || tag.name === 'br') this.open.returnToHtml()
    this.open.end(tag)
    this.finish(tag)
  }

  onComment(read: Parse5.Token.CommentToken): void {
    if (this.endsInComment) this.markup.openComment = read.location!.startOffset
    if (this.wantsText) this.add('comment', read).text = read.data
  }

  onDoctype(read: Parse5.Token.DoctypeToken): void {
    if (this.wantsText) this.add('comment', read)
  }

  onCharacter(read: Parse5.Token.CharacterToken): void {
    if (!this.wantsText) return
    const last = this.markup.tokens.at(-1)
    const token = last?.kind === 'text' ? last : this.add('text', read)
    if (token !== last) token.start = last?.end ?? 0
    token.text += read.chars
    token.end = read.location!.endOffset
  }

  onWhitespaceCharacter(read: Parse5.Token.CharacterToken): void {
    this.onCharacter(read)
  }

  onNullCharacter(read: Parse5.Token.CharacterToken): void {
    this.onCharacter(read)
  }

  onParseError({ code, startOffset }: Parse5.ParserError): void {
    const name = this.tokenizer.attributeName
    if (code === parse5().ErrorCodes.duplicateAttribute)
      this.repeats.push({ name, start: startOffset - name.length })
    else if (code === parse5().ErrorCodes.eofInComment) this.endsInComment = true
    else if (code === parse5().ErrorCodes.eofInTag) {
      const [{ html }, at] = [this.markup, this.tokenizer.lastQuote]
      if (at >= 0 && !html.includes(html[at], at + 1)) this.markup.openQuote = at
    }
  }

  onEof(): void {}

  private add(kind: Token['kind'], { location }: Parse5.Token.Token, name = ''): Token {
    const token: Token = {
      kind,
      name,
      start: location!.startOffset,
      end: Math.min(location!.endOffset, this.markup.html.length),
      attributes: [],
      text: '',
      language: 'html',
      isComplete: false,
      partner: undefined,
      parent: undefined,
    }
    this.markup.tokens.push(token)
    return token
  }

  private finish(tag: Token): void {
    this.tokenizer.inForeignNode = this.open.language !== 'html'
    if (this.repeats.length === 0) return
    for (const repeat of this.repeats) this.markup.repeats.push({ tag, ...repeat })
    this.repeats = []
  }
}

/** Only the tags, which is the quicker way. */
export const readTags = (html: string): Markup => new Reader(html, false).markup

/** The tags, and the texts and comments between them. */
export const readAll = (html: string): Markup => new Reader(html, true).markup

import { counted } from '../../text/counted.js'
import type { Notice, PageState } from '../protocol.js'
import styles from './overlay.css'
import { dialogOf, element, noticeOf, revealCarets } from './parts.js'

const FOLDED = 'gulp-njk:folded'
const GAP = 10

/** A browser may refuse a page its storage. */
function storage(): Storage | undefined {
  try {
    return sessionStorage
  } catch {
    return undefined
  }
}

function coverOf({ errors, isRemoved }: PageState): HTMLDialogElement | undefined {
  if (errors.length > 0) {
    const title =
      errors.length > 1 ? `The build has ${counted(errors.length, 'error')}` : 'The build has failed'
    const footer = element('footer', '', 'Mend it and save. The next good build clears this.')
    return dialogOf('cover error', title, ...errors.map(noticeOf), footer)
  }
  if (!isRemoved) return undefined
  const message = 'The build no longer makes it. It comes back here if a build writes it again.'
  return dialogOf('cover removed', 'This page has been removed', noticeOf({ message, chain: [] }))
}

function panelOf(warnings: Notice[]): HTMLElement {
  const summary = element('summary', '', counted(warnings.length, 'warning'))
  const panel = element('details', 'panel', summary, element('div', 'list', ...warnings.map(noticeOf)))
  panel.open = storage()?.getItem(FOLDED) !== 'true'
  panel.addEventListener('toggle', () => {
    storage()?.setItem(FOLDED, String(!panel.open))
    revealCarets(panel)
  })
  return panel
}

/** Under an element if there is room, else above it, and always within the window. */
function placeBeside(card: HTMLElement, target: DOMRect): void {
  const { width, height } = card.getBoundingClientRect()
  const fitsBelow = target.bottom + height + 2 * GAP <= innerHeight
  const top = fitsBelow ? target.bottom + GAP : target.top - height - GAP
  card.style.top = `${Math.max(GAP, Math.min(top, innerHeight - height - GAP))}px`
  card.style.left = `${Math.max(GAP, Math.min(target.left, innerWidth - width - GAP))}px`
}

/** All that the preview shows. It is in the document only while it shows something. */
export class Overlay {
  readonly host = document.createElement('gulp-njk-preview')
  private readonly root = this.host.attachShadow({ mode: 'open' })
  private readonly parts = new Map<string, HTMLElement>()
  private readonly shown = { cover: '', panel: '' }

  constructor() {
    // A content security policy may forbid a `<style>`.
    const sheet = new CSSStyleSheet()
    sheet.replaceSync(styles)
    this.root.adoptedStyleSheets = [sheet]
    // The page's shortcuts and Browsersync's mirroring of clicks are not for the overlay.
    for (const type of ['click', 'keydown'])
      this.host.addEventListener(type, (event) => event.stopPropagation())
  }

  /** What has not changed stays as it is, with its focus, and closed if the user has closed it. */
  show(state: PageState): void {
    const { errors, isRemoved, warnings } = state
    const [cover, panel] = [JSON.stringify([errors, isRemoved, state.failures]), JSON.stringify(warnings)]
    if (panel !== this.shown.panel) this.put('panel', warnings.length > 0 ? panelOf(warnings) : undefined)
    if (cover !== this.shown.cover) this.put('cover', coverOf(state))
    Object.assign(this.shown, { cover, panel })
  }

  showOrigin(target: Element, notice: Notice): void {
    const dialog = dialogOf('origin', `<${target.localName}>`, noticeOf(notice))
    const card = dialog.firstElementChild as HTMLElement
    const box = target.getBoundingClientRect()
    const frame = element('div', 'frame')
    for (const side of ['top', 'left', 'width', 'height'] as const) frame.style[side] = `${box[side]}px`
    dialog.prepend(frame)
    // The dialog covers the page, and another Alt-click is meant for what lies under it.
    dialog.addEventListener(
      'pointerdown',
      ({ altKey, target }) => altKey && target === dialog && dialog.close(),
    )
    dialog.addEventListener('wheel', ({ target }) => target === dialog && dialog.close(), { passive: true })
    this.put('origin', dialog)
    placeBeside(card, box)
    dialog.querySelector('a')?.focus()
  }

  private put(name: string, part: HTMLElement | undefined): void {
    const { parts, host, root } = this
    parts.get(name)?.remove()
    parts.delete(name)
    if (!part) return void (parts.size === 0 && host.remove())
    parts.set(name, part)
    root.append(part)
    // In `<body>` it would change what `:last-child` matches.
    if (!host.isConnected) document.documentElement.append(host)
    if (!(part instanceof HTMLDialogElement)) return
    part.addEventListener('close', () => parts.get(name) === part && this.put(name, undefined))
    part.autofocus = true
    part.showModal()
    part.focus()
    revealCarets(part)
  }
}

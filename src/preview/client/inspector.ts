// Alt-click, and Alt+Enter on the element that has the focus.
import { ELEMENT_ADDRESS, MARK, type Notice } from '../protocol.js'
import { ask } from './ask.js'
import type { Overlay } from './overlay.js'

const isMarked = (target: EventTarget): target is Element =>
  target instanceof Element && target.hasAttribute(MARK)

export function listenForAltClicks(overlay: Overlay): void {
  async function inspect(clicked: Element, marked: Element): Promise<void> {
    const notice = await ask<Notice>(ELEMENT_ADDRESS, marked.getAttribute(MARK)!)
    if (!notice) return
    const note = `A script or the browser has made the <${clicked.localName}>. This is the element around it.`
    overlay.showOrigin(marked, clicked === marked ? notice : { ...notice, message: notice.message || note })
  }

  function handle(event: MouseEvent | KeyboardEvent): void {
    const isMeant = event instanceof KeyboardEvent ? event.key === 'Enter' : event.button === 0
    if (!event.altKey || event.ctrlKey || event.metaKey || event.shiftKey || !isMeant) return
    const path = event.composedPath()
    const marked = path.find(isMarked)
    if (!marked || path.includes(overlay.host)) return
    // The browser would download a link, and the page's own handlers would run.
    event.preventDefault()
    event.stopImmediatePropagation()
    // A disabled control has no `click`.
    if (event.type === 'pointerup' || event.type === 'keydown') void inspect(path[0] as Element, marked)
  }

  for (const type of ['pointerdown', 'pointerup', 'mousedown', 'mouseup', 'click', 'keydown'] as const)
    addEventListener(type, handle, { capture: true })
}

// The pieces of the overlay. All text becomes text nodes, so nothing in a message is ever read as HTML.
import type { Link, Notice } from '../protocol.js'

type Child = Node | string | false | undefined

export function element<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Name] {
  const made = document.createElement(name)
  if (className) made.className = className
  made.append(...children.filter((child): child is Node | string => !!child))
  return made
}

function linkTo({ label, href }: Link): HTMLElement {
  if (!href) return element('span', 'place', label)
  return Object.assign(element('a', 'place', label), { href, title: 'Open in the editor' })
}

/** Template tags stand out from the text around them. */
const coloured = (code: string): Child[] =>
  code
    .split(/(\{\{.*?\}\}|\{%.*?%\})/)
    .map((part, index) => (index % 2 ? element('span', 'tag', part) : part))

/** The rows of an excerpt are as the terminal has them: a mark, a number, a bar and the code. The last has the caret. */
function excerptOf(excerpt: string): HTMLElement {
  const rows = excerpt.split('\n').map((row) => {
    const bar = row.indexOf('|')
    const number = row.slice(1, bar).trim()
    const kind = row.startsWith('>') ? 'row marked' : number ? 'row' : 'row caret'
    const code = element('span', 'code', ...coloured(row.slice(bar + 2)))
    return element('span', kind, element('span', 'number', number), code)
  })
  return Object.assign(element('pre', 'excerpt', element('code', '', ...rows)), { tabIndex: 0 })
}

export function noticeOf({ message, rule, place, excerpt, chain }: Notice): HTMLElement {
  const steps = chain.map((step) => element('li', '', `${step.via} `, linkTo(step)))
  return element(
    'article',
    '',
    !!message && element('p', 'message', message.replaceAll('\n  ', '\n')),
    (!!place || !!rule) &&
      element('p', 'where', place && linkTo(place), !!rule && element('span', 'rule', rule)),
    !!excerpt && excerptOf(excerpt),
    steps.length > 0 && element('ol', 'chain', ...steps),
  )
}

/** Scrolls each excerpt that is too wide to its caret. */
export function revealCarets(part: HTMLElement): void {
  for (const excerpt of part.querySelectorAll('.excerpt')) {
    const caret = excerpt.querySelector('.caret .code')?.getBoundingClientRect()
    const { left, width } = excerpt.getBoundingClientRect()
    if (caret && caret.right > left + width * 0.9) excerpt.scrollLeft += caret.right - left - width / 2
  }
}

/** A dialog with a title and a button that closes it. */
export function dialogOf(kind: string, title: string, ...content: Child[]): HTMLDialogElement {
  const close = Object.assign(element('button', 'close', 'Esc'), { ariaLabel: 'Close' })
  const header = element('header', '', element('h2', '', title), close)
  const dialog = element('dialog', kind, element('div', 'card', header, ...content))
  dialog.ariaLabel = title
  close.addEventListener('click', () => dialog.close())
  dialog.addEventListener('click', ({ target }) => target === dialog && dialog.close())
  return dialog
}

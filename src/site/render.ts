import type { Isolation } from '../data/isolation/isolation.js'
import { Fault } from '../errors/fault.js'
import type { Draft, Page } from './stages.js'

function renderText(
  { document, variables, ambient, reads }: Draft,
  guard: Isolation,
): string | Promise<string> {
  let failWait: ((reason: unknown) => void) | undefined
  const text = document.template.renderFrom(variables.afresh(), {
    ambient,
    guard,
    base: document.source.base,
    observer: reads,
    onWait: (fail) => (failWait = fail),
  })
  if (typeof text === 'string') return text
  // Node has nothing left to do, so what the page waits for can never come.
  const giveUp = (): void =>
    failWait?.(new Fault('this never finished: a callback was not called, or a promise never settled'))
  process.once('beforeExit', giveUp)
  return text.finally(() => process.removeListener('beforeExit', giveUp))
}

/** The files that a page was made from: `read` by its render, or behind the variables that it `asked` for. */
export function dependenciesOf(
  { document, variables, reads }: Draft,
  read = reads.paths(),
  asked = variables.asked,
): string[] {
  const lacking = variables.filesLacking(asked, document.template.env.globals)
  return [...new Set(read.concat(variables.filesOf(asked), lacking, document.files))]
}

export function pageOf({ document, output }: Draft, text: string, dependencies: string[]): Page {
  const { source, frontMatter } = document
  return { source, path: output.path, text, dependencies, frontMatter, isOneOfMany: !!output.labels }
}

export async function renderDraft(draft: Draft, isolation: Isolation): Promise<Page> {
  const text = await isolation.run(() => renderText(draft, isolation))
  return pageOf(draft, text, dependenciesOf(draft))
}

// Runs in the browser, after Browsersync's own script.
import { CHANGED, NO_VERSION, STATE_ADDRESS, VERSION_ENTRY, type PageState } from '../protocol.js'
import { ask } from './ask.js'
import { listenForAltClicks } from './inspector.js'
import { Overlay } from './overlay.js'

declare const ___browserSync___: { socket: { on(event: string, listener: (names: string[]) => void): void } }

const overlay = new Overlay()
const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[]
/** A script may change the address, and the document is still the one that was loaded. */
const loadedPath = new URL(navigation?.name ?? location.href).pathname
/** Browsers hide the header from a page that is no secure context. The first answer then stands in. */
let version = navigation?.serverTiming?.find(({ name }) => name === VERSION_ENTRY)?.description
let questions = 0

function uses(names: string[]): boolean {
  const paths = performance.getEntriesByType('resource').map(({ name }) => new URL(name).pathname)
  return names.some((name) => paths.some((path) => path.endsWith(`/${encodeURI(name)}`)))
}

async function refresh(): Promise<void> {
  const question = ++questions
  const state = await ask<PageState>(STATE_ADDRESS, loadedPath)
  if (!state) return
  version ??= state.version
  const isOutdated = state.version !== version && state.version !== NO_VERSION && !state.isRemoved
  if (isOutdated) reload()
  else if (question === questions) overlay.show(state)
}

let isReloading = false

/** A second call would start the load over, as often as a long build has news. */
function reload(): void {
  if (!isReloading) location.reload()
  isReloading = true
  // The user may turn the reload down, where a page asks before it is left.
  setTimeout(() => (isReloading = false), 1000)
}

___browserSync___.socket.on(CHANGED, (names) => (uses(names) ? reload() : void refresh()))
___browserSync___.socket.on('connect', refresh)
listenForAltClicks(overlay)
void refresh()

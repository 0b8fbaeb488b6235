import type { EventEmitter } from 'node:events'
import { utimes } from 'node:fs'
import { isFile } from '../engine/file-loaders.js'

/** Tells a watcher which files a template's module depends on. */
export interface Watch {
  found(path: string): void
  missing(places: string[]): void
}

const POLL_MILLISECONDS = 250

/** For each template, the timers that its last compilation started. */
const polling = new Map<string, NodeJS.Timeout[]>()

function stopPolling(template: string): void {
  for (const timer of polling.get(template) ?? []) clearInterval(timer)
  polling.delete(template)
}

/**
 * watchify reacts only to a change of a file that exists, and a transform cannot ask it for a new bundle. So when a
 * missing file appears, the template that names it is touched.
 */
function touchOnArrival(template: string, place: string): void {
  const check = (): void => {
    if (!isFile(place)) return
    stopPolling(template)
    const now = new Date()
    // A template that is gone or read-only is no reason to end the watcher.
    utimes(template, now, now, () => {})
  }
  polling.set(template, [...(polling.get(template) ?? []), setInterval(check, POLL_MILLISECONDS).unref()])
}

export function watchFor(transform: EventEmitter, template: string): Watch {
  stopPolling(template)
  return {
    found: (path) => void transform.emit('file', path),
    missing(places) {
      for (const place of places) {
        const isWatched = transform.emit('file', place)
        if (isWatched) touchOnArrival(template, place)
      }
    },
  }
}

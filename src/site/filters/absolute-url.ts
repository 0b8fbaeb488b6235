import { byKnownPosition } from '../../builtins/arguments.js'
import { Fault } from '../../errors/fault.js'
import { trust } from '../../runtime/calls/trust.js'
import type { Context } from '../../runtime/templates/context.js'
import { isSafe } from '../../runtime/values/safe-string.js'
import { decodedPath, folderOf, pathAfter } from '../addresses/base.js'
import { shown } from '../key-error.js'
import { jobIn } from '../render/render.js'

export function addressOf(filter: string, value: unknown): string {
  if (typeof value === 'string' || isSafe(value)) return String(value)
  throw new Fault(`${filter} takes an address, not ${shown(value)}`)
}

/** A whole, encoded address. A leading slash stands for the top of the site, which `base` names. */
export const absoluteUrl = trust(function (this: unknown, value: unknown, ...args: unknown[]) {
  const [base] = byKnownPosition(['base'], args)
  const url = addressOf('absoluteUrl', value)
  if (!/^https?:/i.test(String(base)) || !URL.canParse(String(base)))
    throw new Fault(
      `absoluteUrl needs the site's address, such as "https://example.com/", not ${shown(base)}`,
    )
  const top = new URL(String(base))
  top.pathname = top.pathname.replace(/\/?$/, '/')
  // With `pages.base`, an address has the site's folder already.
  const folder = folderOf(jobIn(this as Context)?.site?.prefix ?? '')
  const hasFolder = folder && decodedPath(top.pathname).endsWith(`${decodedPath(folder)}/`)
  const inner = ((hasFolder && pathAfter(folder, url)) || url).replace(/^\/(?!\/)/, './')
  if (!URL.canParse(inner, top.href)) throw new Fault(`absoluteUrl takes an address, not ${shown(url)}`)
  const whole = new URL(inner, top)
  // Browsers put up with these in a path, but validators of feeds and sitemaps do not.
  whole.pathname = whole.pathname.replace(/[[\]|^]|%(?![\da-f]{2})/gi, encodeURIComponent)
  return whole.href
})

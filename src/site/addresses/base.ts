// The option `pages.base`.

/** What stands in front of every address that the plugin gives. It may name a host, and has no slash at its end. */
export const prefixOf = (base: string): string =>
  base
    .replace(/^(?!\/|\w+:)(\.(\/|$))?/, '/')
    .replace(/\/+$/, '')
    .replaceAll(' ', '%20')

/** A prefix without its host: `/shop`, or nothing for a site at the top. */
export const folderOf = (prefix: string): string => prefix.replace(/^(\w+:)?\/\/[^/]*/, '')

/** A stray `%` stays, as it does in a browser. */
export const decodedPath = (path: string): string =>
  path.includes('%') ? process.getBuiltinModule('node:querystring').unescape(path) : path

/** What follows a folder in an address, however either is encoded. Undefined for an address that lies elsewhere. */
export function pathAfter(folder: string, address: string): string | undefined {
  const depth = folder.split('/').length
  const start = address.split(/[/?#]/, depth).join('/')
  const isSame = decodedPath(start).normalize() === decodedPath(folder).normalize()
  return isSame && address.startsWith(start) ? address.slice(start.length) : undefined
}

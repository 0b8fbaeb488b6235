import { dirname, join, sep } from 'node:path'

/** A folder and those above it, up to `base`. */
export function foldersFrom(folder: string, base: string): string[] {
  const isBelowBase = folder !== base && folder.startsWith(join(base, sep))
  return isBelowBase ? [folder, ...foldersFrom(dirname(folder), base)] : [folder]
}

/** What a folder and those above it give, up to a base. Each folder is read once. */
export function inheritedFrom<Item>(
  read: (folder: string) => Item[],
  first: 'nearest' | 'outermost',
): (folder: string, base: string) => Item[] {
  const [own, inherited] = [new Map<string, Item[]>(), new Map<string, Item[]>()]
  function itemsOf(folder: string): Item[] {
    if (!own.has(folder)) own.set(folder, read(folder))
    return own.get(folder)!
  }
  return (folder, base) => {
    const key = `${folder}\0${base}`
    if (!inherited.has(key)) {
      const folders = foldersFrom(folder, base)
      inherited.set(key, (first === 'nearest' ? folders : folders.reverse()).flatMap(itemsOf))
    }
    return inherited.get(key)!
  }
}

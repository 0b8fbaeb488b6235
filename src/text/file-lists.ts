/**
 * The files that something was made from, as several lists in which a path may come more than once. Thousands of pages may
 * each read a folder of thousands of files, so they share its list and never copy it.
 */
export type FileLists = readonly (readonly string[])[]

export const listsFile = (lists: FileLists, path: string): boolean =>
  lists.some((list) => list.includes(path))

export function pathsIn(lists: FileLists): Set<string> {
  const paths = new Set<string>()
  for (const list of new Set(lists)) for (const path of list) paths.add(path)
  return paths
}

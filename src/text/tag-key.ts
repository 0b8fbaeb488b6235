/** The same for all spellings of a tag, which differ only in letter case. `İ` would otherwise keep its dot as a mark. */
export const tagKeyOf = (tag: string): string => tag.normalize('NFC').replaceAll('İ', 'i').toLowerCase()

// What the HTML standard says about elements, by their names.

const setOf = (names: string): Set<string> => new Set(names.split(' '))

const VOID = setOf(
  'area base basefont bgsound br col embed frame hr img input keygen link meta param source track wbr',
)

export const isVoid = (name: string): boolean => VOID.has(name)

export const isHeading = (name: string): boolean => /^h[1-6]$/.test(name)

/** The elements whose content is text, whatever it looks like, each with the way in which that is read. */
export const TEXT_MODES = new Map<string, 'SCRIPT_DATA' | 'PLAINTEXT' | 'RCDATA' | 'RAWTEXT'>([
  ['script', 'SCRIPT_DATA'],
  ['plaintext', 'PLAINTEXT'],
  ...['title', 'textarea'].map((name) => [name, 'RCDATA'] as const),
  ...['style', 'xmp', 'iframe', 'noembed', 'noframes'].map((name) => [name, 'RAWTEXT'] as const),
])

export const holdsText = (name: string): boolean => TEXT_MODES.has(name)

const BLOCKS =
  'address article aside blockquote center dd details dialog dir div dl dt fieldset figcaption figure footer form ' +
  'h1 h2 h3 h4 h5 h6 header hgroup hr li main menu nav ol p pre search section summary table ul'
const TABLE_PARTS = 'caption colgroup thead tbody tfoot'

/** The elements that need no end tag, each with the start tags that end it. The end of its parent does so too. */
const ENDED_BY = new Map(
  Object.entries({
    html: 'html',
    'head body': 'head body',
    p: BLOCKS,
    li: 'li',
    'dt dd': 'dt dd',
    'rb rt rp': 'rb rt rp rtc',
    rtc: 'rb rtc',
    optgroup: 'optgroup hr',
    option: 'option optgroup hr',
    'caption colgroup': `${TABLE_PARTS} tr td th`,
    'thead tbody tfoot': TABLE_PARTS,
    tr: `${TABLE_PARTS} tr`,
    'td th': `${TABLE_PARTS} tr td th`,
  }).flatMap(([names, enders]) => names.split(' ').map((name) => [name, setOf(enders)] as const)),
)

export const hasOptionalEnd = (name: string): boolean => ENDED_BY.has(name)

export const isEndedBy = (open: string, start: string): boolean => ENDED_BY.get(open)?.has(start) ?? false

const START_IS_OPTIONAL = setOf('html head body tbody colgroup')

export const hasOptionalStart = (name: string): boolean => START_IS_OPTIONAL.has(name)

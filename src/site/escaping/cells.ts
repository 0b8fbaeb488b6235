// A value in CSV or TSV. Whether it needs quotes depends on its whole cell, and on the quotes that the template has put around
// that. So its signs are printed as stand-ins, which Unicode keeps for a program's own use, and the finished text is then mended.
const SIGNS = '",;\t\r\n'
const STAND_INS = '\ufde0\ufde1\ufde2\ufde3\ufde4\ufde5'
const STAND_IN = /[\ufde0-\ufde5]/g

export const withStandIns = (text: string): string =>
  text.replace(/[",;\t\r\n]/g, (sign) => STAND_INS[SIGNS.indexOf(sign)])

const withSigns = (text: string): string => text.replace(STAND_IN, (one) => SIGNS[STAND_INS.indexOf(one)])

/** Spreadsheets in much of Europe take a semicolon. */
const delimiterOf = (text: string): string => /[,;\t]/.exec(text.replace(/"[^"]*"/g, ''))?.[0] ?? ','

export function withQuotedCells(text: string, delimiter = delimiterOf(text)): string {
  const cells = new RegExp(
    `(^\\ufeff)|( *(?:"[^"]*")+ *)(?=[${delimiter}\\r\\n]|$)|[^${delimiter}\\r\\n]+`,
    'g',
  )
  const needsQuotes = new RegExp(`["${delimiter}\\r\\n]`)
  return text.replace(cells, (cell, _mark, quoted?: string) => {
    if (quoted) return withSigns(cell.replaceAll(STAND_INS[0], '""'))
    const plain = withSigns(cell)
    return plain !== cell && needsQuotes.test(plain) ? `"${plain.replaceAll('"', '""')}"` : plain
  })
}

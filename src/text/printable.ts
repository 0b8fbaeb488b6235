// A message may hold the user's text, which must stay text in a terminal and in a CI log.

/** Shows each control character as its code. An escape would recolour or clear the screen, and a bare return starts a line. */
export const withoutControls = (text: string): string =>
  text
    .replaceAll('\r\n', '\n')
    .replace(/(?![\n\t])\p{Cc}/gu, (sign) => `\\x${sign.charCodeAt(0).toString(16).padStart(2, '0')}`)

/** Runners take `::` at the start of a line for a command, and `##[` or `##vso[` anywhere in it. */
const withoutCommands = (text: string): string =>
  text.replace(/^([^\S\n]*)::/gm, '$1\\::').replace(/(##(?:vso)?)\[/gi, '$1\\[')

export const printable = (text: string): string => withoutCommands(withoutControls(text))

/** Keeps the warnings of a suite's tests off the terminal. The result gives what the running test has printed. */
export function catchWarnings() {
  let [original, printed] = [console.warn, []]
  beforeEach(() => {
    ;[original, printed] = [console.warn, []]
    console.warn = (text) => printed.push(text)
  })
  afterEach(() => void (console.warn = original))
  return () => printed.join('\n')
}

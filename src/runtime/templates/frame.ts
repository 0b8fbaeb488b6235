/**
 * The local variables of a scope that an include, a block or a layout can see.
 * Other scopes keep theirs in JavaScript locals. As in Nunjucks, `undefined` means "not set here".
 */
export class Frame {
  constructor(
    readonly names: string[],
    readonly values: unknown[],
    readonly parent: Frame | null,
  ) {}
}

export function readOuter(from: Frame | null, name: string): unknown {
  for (let frame = from; frame !== null; frame = frame.parent) {
    const { names, values } = frame
    for (let i = 0; i < names.length; i++) {
      if (names[i] === name && values[i] !== undefined) return values[i]
    }
  }
  return undefined
}

/** Updates the nearest variable of that name that is set, above `floor`. False if there is none. */
export function writeOuter(from: Frame | null, floor: Frame | null, name: string, value: unknown): boolean {
  for (let frame = from; frame !== floor && frame !== null; frame = frame.parent) {
    const index = frame.names.indexOf(name)
    if (index >= 0 && frame.values[index] !== undefined) {
      frame.values[index] = value
      return true
    }
  }
  return false
}

/** The variables of `front`, and behind them those of `back`. */
export function joinFrames(front: Frame | null, back: Frame | null): Frame | null {
  return front === null ? back : new Frame(front.names, front.values, joinFrames(front.parent, back))
}

/** A called macro's variables as its call block sees them: all but `caller`, which is the block itself. */
export function calleeFrames(frame: Frame | null): Frame | null {
  if (frame === null) return null
  const names = frame.names.map((name) => (name === 'caller' ? '' : name))
  return new Frame(names, frame.values, calleeFrames(frame.parent))
}

export function namesIn(frame: Frame | null): string[] {
  return frame === null ? [] : frame.names.concat(namesIn(frame.parent))
}

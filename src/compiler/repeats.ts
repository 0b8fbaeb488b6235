// Finds the reads of a variable that need no look-up, because the same function has just made one.
import * as N from '../syntax/nodes.js'
import { isFlatOperator } from './operators.js'

export interface Repeats {
  /** Each is sure to follow another read of its name, with no call, `set` or new scope in between. */
  reads: Set<N.Node>
  names: Set<string>
}

/** Keeps the pass linear in a template of very many names. */
const MOST_NAMES = 16

/** Walks the tree in the order in which it runs. What it does not know may change any variable. */
class RepeatFinder implements Repeats {
  readonly reads = new Set<N.Node>()
  readonly names = new Set<string>()
  /** The names that have been read on every way to this point. */
  private known: string[] = []

  statement(node: N.Node): void {
    switch (node.typename) {
      case 'Root':
      case 'NodeList':
        for (const child of (node as N.NodeList).children) this.statement(child)
        return
      case 'Output':
        for (const child of (node as N.Output).children) this.expression(child)
        return
      case 'If':
        return this.branches(node as N.If, (branch) => this.statement(branch))
      case 'Set':
        return this.assignment(node as N.Assign)
      case 'For':
        this.expression((node as N.For).arr)
        return this.apart((node as N.For).body)
      case 'Macro':
      case 'Block':
      case 'With':
        return this.apart((node as N.Block).body)
    }
    this.known = []
  }

  private expression(node: N.Node): void {
    switch (node.typename) {
      case 'Literal':
      case 'TemplateData':
        return
      case 'Symbol':
        return this.read(node as N.Name)
      case 'Group':
      case 'Array':
        for (const child of (node as N.List).children) this.expression(child)
        return
      case 'Dict':
      case 'KeywordArgs':
        for (const { value } of (node as N.Dict).children) this.expression(value)
        return
      case 'LookupVal':
        this.expression((node as N.LookupVal).target)
        return this.expression((node as N.LookupVal).val)
      case 'InlineIf':
        return this.branches(node as N.InlineIf, (branch) => this.expression(branch))
      case 'In':
        return this.search(node as N.BinOp)
      case 'FunCall':
        return this.call([(node as N.FunCall).name, ...(node as N.FunCall).args.children])
      case 'Filter':
        return this.call((node as N.Filter).args.children)
      case 'Is':
        return this.call([(node as N.BinOp).left])
      case 'Caller':
      case 'Capture':
        return this.apart((node as N.Capture).body)
    }
    if (isFlatOperator(node)) this.operands(node, false)
    else this.known = []
  }

  private read(node: N.Name): void {
    const name = node.value
    if (this.known.includes(name)) {
      this.reads.add(node)
      this.names.add(name)
    } else if (name !== 'loop') {
      // `loop.index` reads no variable.
      this.known = [name, ...this.known.slice(0, MOST_NAMES)]
    }
  }

  private call(operands: N.Node[]): void {
    for (const operand of operands) this.expression(operand)
    this.known = []
  }

  /** A body that runs at another time, or in another scope. */
  private apart(body: N.Node): void {
    this.known = []
    this.statement(body)
    this.known = []
  }

  private keepOnly(names: string[]): void {
    if (names !== this.known) this.known = this.known.filter((name) => names.includes(name))
  }

  /** An expression that may be skipped. */
  private optional(node: N.Node): void {
    const before = this.known
    this.expression(node)
    this.keepOnly(before)
  }

  private branches(first: N.If, visit: (branch: N.Node) => void): void {
    const ends: string[][] = []
    let node: N.Node | null = first
    for (; node?.typename === first.typename; node = (node as N.If).else_) {
      this.expression((node as N.If).cond)
      const before = this.known
      visit((node as N.If).body)
      ends.push(this.known)
      this.known = before
    }
    if (node) visit(node)
    for (const names of ends) this.keepOnly(names)
  }

  private assignment({ value, body, targets }: N.Assign): void {
    this.expression(value ?? body!)
    for (const target of targets)
      this.known = N.isName(target) ? this.known.filter((name) => name !== target.value) : []
  }

  /** The search of a list that is written out stops at the first match. */
  private search({ left, right }: N.BinOp): void {
    this.expression(left)
    for (const part of right.typename === 'Array' ? (right as N.List).children : [right]) this.optional(part)
  }

  /** Operators are written flat, so all that follows an `and` or an `or` may be skipped. Returns whether one came. */
  private operands(node: N.Node, mayBeSkipped: boolean): boolean {
    if (!isFlatOperator(node)) {
      if (mayBeSkipped) this.optional(node)
      else this.expression(node)
      return mayBeSkipped
    }
    const { left, right, target, expr, ops } = node as N.BinOp & N.UnaryOp & N.Compare
    let skips = this.operands(left ?? target ?? expr, mayBeSkipped)
    if (right) return this.operands(right, skips || node.typename === 'And' || node.typename === 'Or')
    for (const operand of ops ?? []) skips = this.operands(operand.expr, skips)
    return skips
  }
}

export function findRepeats(root: N.Node): Repeats {
  const finder = new RepeatFinder()
  finder.statement(root)
  return finder
}

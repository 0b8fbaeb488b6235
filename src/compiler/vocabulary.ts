// The names that a template reads and gives, whichever of its branches run.
import * as N from '../syntax/nodes.js'
import type { Position } from '../syntax/tokens.js'
import { importedNames } from './analysis.js'
import { keyTestedBy, partsOf, wordOf, wordOfKey } from './conditions.js'
import { keyArgumentOf } from './key-argument.js'
import { baseOf } from './origins.js'
import type { Word } from './spots.js'

/** A name at the first of its places in a template. */
export interface Mention extends Position {
  count: number
  /** How many of those are a variable, and not a key. */
  variables: number
  /** For a key: the keys that the template gives that object, or reads of it. */
  beside: readonly string[] | undefined
  /** For a key that is read: the name of its object. For a variable: that of the macro around it. */
  owner: string | undefined
}

type Opening = [typed: string, attribute: string, quote: string]

export interface Vocabulary {
  reads: Map<string, Mention>
  /** What it sets, imports, loops with, takes as a parameter, or writes as a key. */
  gives: Map<string, Mention>
  /** The keyword arguments of its calls, each after the name of its filter or function and a space. */
  keywords: Map<string, Mention>
  /** The variables of which it asks whether they are there. */
  optional: Set<string>
  /** How many reads of each word ask only that, or whether it is defined. */
  tests: Map<string, number>
  /** Its short strings. Any of them may be read or given, as in `params[key]`. */
  strings: Set<string>
  /** Its strings that hold a `<` or a `{`. */
  markup: Word[]
  /** The variables that it sets to `true` or `false`, outside its macros. */
  switches: { name: string; value: boolean; at: Position }[]
  /** The arguments of `tagged`. */
  tags: Word[]
  /** The variables that it loops over, with a body and no `else`. */
  lists: Map<string, Mention>
  /** The templates that it imports without context, and what it takes of each, unless that is all. */
  imports: { at: Word; names: string[] | undefined }[]
  /** The variables that its macros and `set` tags read, each with a macro that does. An import drops the rest. */
  lasting: Map<string, string>
}

/** What the same walk finds for the compiler alone. */
export interface Clues {
  /** The prints that follow the opening quote of an attribute, each with that attribute. */
  openings: Map<N.Node, Opening>
  /** The variables and keys of which its conditions ask whether they are true. */
  tested: Set<N.Node>
  /** The parameters whose default is empty text. */
  emptyDefaults: string[]
}

const LONGEST_NAME = 40
const MOST_BESIDE = 50
const PRESENCE_TESTS = ['defined', 'undefined', 'none']
const OPENING = /(?:^|\s)([\w:@.-]+)=(["'])(?:(?!\2).)*$/s
const OBJECT_MAKERS = ['dict', 'namespace']
const LIST_FILTERS = ['reverse', 'sort', 'batch', 'groupby', 'selectattr', 'rejectattr']

const isString = (node: N.Node | null | undefined): node is N.Value<string> =>
  node?.typename === 'Literal' && typeof (node as N.Literal).value === 'string'

/** `posts | reverse` has no items unless `posts` has. */
function listBehind(node: N.Node): N.Node {
  const isPassed = node.typename === 'Filter' && LIST_FILTERS.includes(N.filterName(node as N.Filter).value)
  return isPassed ? listBehind((node as N.Filter).args.children[0]) : node
}

function note(
  names: Map<string, Mention>,
  name: string,
  { lineno, colno }: Position,
  isVariable: boolean,
  beside?: string[],
  owner?: string,
): void {
  let known = names.get(name)
  if (!known) names.set(name, (known = { lineno, colno, count: 0, variables: 0, beside, owner }))
  known.count++
  if (isVariable) known.variables++
}

/** The attribute that is open after a text, given the one that was open before. It is a glance, which a rule confirms in the page. */
function openingAfter(text: string, open: Opening | null): Opening | null {
  const [tag, equals] = [text.lastIndexOf('<'), text.lastIndexOf('=')]
  if (open && tag < 0 && !text.includes(open[2])) return open
  return equals > tag
    ? (OPENING.exec(text.slice(Math.max(tag, text.length - 200, 0))) as Opening | null)
    : null
}

/** The template does nothing with a word's value but test it. `wordOf` says what a word is. */
export function isOnlyTested({ reads, tests }: Vocabulary, word: string): boolean {
  const isKey = word[0] === '.'
  const { count = 0, variables = 0 } = reads.get(isKey ? word.slice(1) : word) ?? {}
  return (isKey ? count - variables : variables) <= (tests.get(word) ?? 0)
}

export function vocabularyOf(root: N.Node): { vocabulary: Vocabulary; clues: Clues } {
  const clues: Clues = { openings: new Map(), tested: new Set(), emptyDefaults: [] }
  const words: Vocabulary = {
    reads: new Map(),
    gives: new Map(),
    keywords: new Map(),
    optional: new Set(),
    tests: new Map(),
    strings: new Set(),
    markup: [],
    switches: [],
    tags: [],
    lists: new Map(),
    imports: [],
    lasting: new Map(),
  }
  /** The outermost macro around the node, or empty text in a `set`. */
  let owner: string | undefined
  let opening: Opening | null = null
  /** The keys that are read of each object, by its name. */
  const keysRead = new Map<string | undefined, string[]>()

  function give(node: N.Node): void {
    if (N.isName(node)) note(words.gives, node.value, node, true, undefined, owner)
    else if (node.typename === 'LookupVal') giveKey(node as N.LookupVal)
    else N.eachChild(node, give)
  }

  function giveKey({ target, val }: N.LookupVal): void {
    if (isString(val)) note(words.gives, val.value, val, false)
    else visit(val)
    visit(target)
  }

  function noteTest(word: string | undefined): void {
    if (word !== undefined) words.tests.set(word, (words.tests.get(word) ?? 0) + 1)
  }

  function noteCondition(condition: N.Node): void {
    for (const part of partsOf(condition)) {
      const word = wordOf(part)
      if (word !== undefined) clues.tested.add(part)
      noteTest(word)
    }
  }

  function visitPairs(pairs: N.Pair[], areVariables: boolean): void {
    const keys = pairs.map(({ key }) => String((key as N.Value).value))
    pairs.forEach(({ key, value }, index) => {
      if (N.isName(key) || isString(key))
        note(words.gives, keys[index], key, areVariables, keys, areVariables ? owner : undefined)
      else visit(key)
      visit(value)
    })
  }

  function readKey(key: N.Value<string>, target: N.Node): void {
    const object = N.isName(target)
      ? target.value
      : target instanceof N.LookupVal
        ? N.constantKey(target)
        : undefined
    const beside = keysRead.get(object) ?? []
    if (object !== undefined) keysRead.set(object, beside)
    if (beside.length < MOST_BESIDE && !beside.includes(key.value)) beside.push(key.value)
    note(words.reads, key.value, key, false, beside, object)
  }

  function noteKeywords({ name, args }: N.FunCall): void {
    const last = args.children.at(-1)
    if (last?.typename !== 'KeywordArgs' || !N.isName(name) || OBJECT_MAKERS.includes(name.value)) return
    const keys = (last as N.Dict).children.flatMap(({ key }) => (N.isName(key) ? key : []))
    const beside = keys.map(({ value }) => value)
    for (const key of keys) note(words.keywords, `${name.value} ${key.value}`, key, false, beside)
  }

  function visitFilter(node: N.Filter): void {
    const { value: name } = N.filterName(node)
    const { children } = node.args
    const last = children.at(-1)!
    const named = last.typename === 'KeywordArgs' ? (last as N.Dict).children : []
    const key = keyArgumentOf(name, children.slice(1))
    if (isString(key)) for (const step of key.value.split('.')) note(words.reads, step, key, false)
    const tested = keyTestedBy(name, children.slice(1))
    if (tested !== undefined) noteTest(wordOfKey(tested))
    if (name === 'tagged' && isString(children[1])) words.tags.push(children[1])
    // The filter reads its own keywords.
    noteKeywords(node)
    const values =
      named.length > 0 ? [...children.slice(0, -1), ...named.map(({ value }) => value)] : children
    for (const value of values) if (value !== key || !isString(key)) visit(value)
  }

  function visitTest(node: N.Is): void {
    const [test, base] = [String(N.testName(node).value), baseOf(node.left)]
    if (PRESENCE_TESTS.includes(test)) noteTest(wordOf(node.left))
    if (['defined', 'undefined', 'callable'].includes(test) && N.isName(base)) words.optional.add(base.value)
    visit(node.left)
    ;(node.right as N.FunCall).args?.children.forEach(visit)
  }

  function visitMacro({ typename, name, args, body }: N.Macro): void {
    if (typename === 'Macro') give(name)
    const outer = owner
    if (typename === 'Macro') owner ??= name.value
    for (const parameter of args.children) {
      if (N.isName(parameter)) give(parameter)
      const pairs = N.isName(parameter) ? [] : (parameter as N.Dict).children
      visitPairs(pairs, true)
      for (const { key, value } of pairs)
        if (isString(value) && !value.value) clues.emptyDefaults.push((key as N.Name).value)
    }
    visit(body)
    owner = outer
  }

  function visitLasting(node: N.Node | null | undefined, name: string | undefined): void {
    const outer = owner
    owner ??= name
    if (node) visit(node)
    owner = outer
  }

  function visitSet({ targets, value, body }: N.Assign): void {
    const [at] = targets
    const literal = value?.typename === 'Literal' ? (value as N.Literal).value : undefined
    if (typeof literal === 'boolean' && owner === undefined && N.isName(at))
      words.switches.push({ name: at.value, value: literal, at })
    targets.forEach(give)
    visitLasting(value ?? body, '')
  }

  function visitLoop({ arr, name, body, else_, filter }: N.For): void {
    const list = listBehind(arr)
    if (N.isName(list) && !else_ && !N.isBlank(body)) note(words.lists, list.value, list, true)
    give(name)
    if (filter) noteCondition(filter)
    for (const part of [arr, body, else_, filter]) if (part) visit(part)
  }

  function visitImport(node: N.Import | N.FromImport): void {
    const names = 'names' in node ? importedNames(node).map(([{ value }]) => value) : undefined
    if (isString(node.template) && !node.withContext) words.imports.push({ at: node.template, names })
    visit(node.template)
    if ('target' in node) return give(node.target)
    for (const item of node.names.children) {
      visit(item.typename === 'Pair' ? (item as N.Pair).key : item)
      give(item.typename === 'Pair' ? (item as N.Pair).value : item)
    }
  }

  function visit(node: N.Node): void {
    switch (node.typename) {
      case 'TemplateData':
        opening = openingAfter(String((node as N.TemplateData).value), opening)
        return
      case 'Symbol':
        if (owner !== undefined) words.lasting.set((node as N.Name).value, owner)
        return note(words.reads, (node as N.Name).value, node, true, undefined, owner)
      case 'Literal':
        if (!isString(node)) return
        if (node.value.length <= LONGEST_NAME) words.strings.add(node.value)
        if (/[<{]/.test(node.value)) words.markup.push(node)
        return
      case 'LookupVal': {
        const { target, val } = node as N.LookupVal
        if (isString(val)) readKey(val, target)
        else visit(val)
        return visit(target)
      }
      case 'Output':
        if (opening) clues.openings.set((node as N.Output).children[0], opening)
        return (node as N.Output).children.forEach(visit)
      case 'FunCall':
        noteKeywords(node as N.FunCall)
        return N.eachChild(node, visit)
      case 'Root':
      case 'NodeList':
      case 'Array':
        return (node as N.NodeList).children.forEach(visit)
      case 'If':
        return visitIf(node as N.If)
      case 'InlineIf':
        noteCondition((node as N.InlineIf).cond)
        return N.eachChild(node, visit)
      case 'Dict':
      case 'KeywordArgs':
        return visitPairs((node as N.Dict).children, node.typename !== 'Dict')
      case 'With':
        visitPairs((node as N.With).values, true)
        return visit((node as N.With).body)
      case 'Filter':
        return visitFilter(node as N.Filter)
      case 'Is':
        return visitTest(node as N.Is)
      case 'Set':
        return visitSet(node as N.Assign)
      case 'For':
      case 'AsyncEach':
      case 'AsyncAll':
        return visitLoop(node as N.For)
      case 'Macro':
      case 'Caller':
        return visitMacro(node as N.Macro)
      case 'Block':
        return visit((node as N.Block).body)
      case 'Import':
      case 'FromImport':
        return visitImport(node as N.Import)
      default:
        return N.eachChild(node, visit)
    }
  }

  /** Iterates, so that a long run of elif does not grow the stack. */
  function visitIf(first: N.If): void {
    let node: N.Node | null = first
    for (; node?.typename === 'If'; node = (node as N.If).else_) {
      noteCondition((node as N.If).cond)
      visit((node as N.If).cond)
      visit((node as N.If).body)
    }
    if (node) visit(node)
  }

  visit(root)
  return { vocabulary: words, clues }
}

import { isPlainObject } from '../runtime/values/members.js'
import type { Loaded, Program, Site } from '../runtime/program.js'
import type { Parameter } from '../syntax/nodes.js'
import type { ParserOptions } from '../syntax/parser.js'
import { parseShape, TEXT_MARKER, type Content, type Shape } from '../syntax/shape.js'
import { evaluate, generate, type Factory } from './compile.js'
import type { CompileOptions } from './options.js'

/** Makes one constant of the code from a page's content. */
type Filler = (values: Content[]) => unknown

/** For the index of each token that is content, its place among a shape's `values`. */
type Places = Map<number, number>

function textFiller(markers: RegExpExecArray[], places: Places): Filler {
  const parts = markers.map(([, start, index, end]) => ({
    place: places.get(Number(index))!,
    trimsStart: !start,
    trimsEnd: !end,
  }))
  return (values) => {
    let text = ''
    for (let i = 0; i < parts.length; i++) {
      const { place, trimsStart, trimsEnd } = parts[i]
      const part = trimsStart ? (values[place] as string).trimStart() : (values[place] as string)
      text += trimsEnd ? part.trimEnd() : part
    }
    return text
  }
}

function fillerFor(constant: unknown, places: Places): Filler {
  if (typeof constant === 'string' && constant.includes('\0'))
    return textFiller([...constant.matchAll(TEXT_MARKER)], places)
  if (typeof constant !== 'object' || constant === null) return () => constant
  if (Array.isArray(constant)) {
    const items = constant.map((item) => fillerFor(item, places))
    return (values) => items.map((fill) => fill(values))
  }
  if (!isPlainObject(constant)) {
    const place = places.get((constant as Parameter).lineno)!
    return (values) => values[place]
  }
  const keys = Object.keys(constant)
  const members = keys.map((key) => fillerFor(constant[key], places))
  return (values) => {
    const object: Record<string, unknown> = {}
    for (let i = 0; i < keys.length; i++) object[keys[i]] = members[i](values)
    return object
  }
}

function fillersFor(constants: unknown[], { content }: Shape): Filler[] {
  const places: Places = new Map(content.map((index, place) => [index, place]))
  return constants.map((constant) => {
    const fill = fillerFor(constant, places)
    // A list or object is built each time that the code asks for it, which saves `fresh` a copy.
    return isPlainObject(constant) || Array.isArray(constant) ? (values) => () => fill(values) : fill
  })
}

interface Compiled {
  factory: Factory
  fillers: Filler[]
  sites: Site[]
}

const MOST_SHAPES = 200

/**
 * A page runs about once, so compiling is most of its cost. Pages that differ only in content,
 * as the posts of a blog do, share their code, like a prepared statement with other parameters.
 */
export class Shapes {
  /** By variant. Null for a shape whose code depends on its content, or that has a fault. */
  private readonly compiled = new Map<string, (Compiled | null)[]>()

  /** Undefined if the page has to be compiled by itself. `variant` tells different `options` apart. */
  programFor(
    page: Loaded,
    shape: Shape,
    variant: number,
    syntax: ParserOptions,
    options: CompileOptions,
  ): Program | undefined {
    let variants = this.compiled.get(shape.key)
    if (variants === undefined) {
      if (this.compiled.size >= MOST_SHAPES) this.compiled.delete(this.compiled.keys().next().value!)
      this.compiled.set(shape.key, (variants = []))
    }
    if (variants[variant] === undefined) variants[variant] = compile(shape, syntax, options)
    const compiled = variants[variant]
    if (compiled === null) return undefined
    const { factory, fillers, sites } = compiled
    const { values } = shape
    const siteAt = (index: number): Site => {
      const { lineno, colno } = shape.positionOf(sites[index].line - 1) ?? { lineno: 0, colno: 0 }
      return { ...sites[index], line: lineno + 1, column: colno + 1 }
    }
    return factory(
      page,
      fillers.map((fill) => fill(values)),
      siteAt,
    )
  }
}

function compile(shape: Shape, syntax: ParserOptions, options: CompileOptions): Compiled | null {
  try {
    const generated = generate(parseShape(shape, syntax), options)
    return {
      factory: evaluate(generated),
      fillers: fillersFor(generated.constants, shape),
      sites: generated.sites,
    }
  } catch {
    // Compiling the page by itself reports a fault with its real place.
    return null
  }
}

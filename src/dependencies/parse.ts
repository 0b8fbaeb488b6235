import { resolve } from 'node:path'
import { Template, type Environment } from '../engine/environment.js'
import { adoptEnvironment, type ForeignEnvironment } from '../engine/foreign-environment.js'
import type { Lookup, Observed, Observer } from '../engine/observer.js'

/** A template that a render has loaded. */
export interface Dependency {
  /** The name as the source wrote it. */
  name: string
  /** The absolute path. */
  path: string
  /** The absolute path of the template that named it, or null. */
  parent: string | null
}

export interface ParseResult {
  content: string
  template: Template
  /** Depth-first, from the template itself, with repeats. */
  dependencies: Dependency[]
}

export interface ParseOptions {
  data?: object | null
}

export interface ParseStringOptions extends ParseOptions {
  /** The path that the text is taken to have. */
  path?: string | null
}

interface Branch {
  dependency?: Dependency
  children: Branch[]
}

/** A layout and its page take turns to load templates, so the order of loading is not yet depth-first. */
class Tree implements Observer {
  private readonly root: Branch
  private readonly latest = new Map<Observed | undefined, Branch>()

  constructor(
    private readonly template: Template,
    name: string | undefined,
  ) {
    const { path } = template
    this.root = {
      dependency: path === undefined ? undefined : { name: name ?? path, path, parent: null },
      children: [],
    }
    this.latest.set(template, this.root)
  }

  lookup({ name, from = this.template, template }: Lookup): void {
    if (template?.path === undefined) return
    const branch = { dependency: { name, path: template.path, parent: from.path ?? null }, children: [] }
    ;(this.latest.get(from) ?? this.root).children.push(branch)
    this.latest.set(template, branch)
  }

  list(): Dependency[] {
    const found: Dependency[] = []
    for (let stack = [this.root], branch; (branch = stack.pop());) {
      if (branch.dependency) found.push(branch.dependency)
      for (const child of branch.children.toReversed()) stack.push(child)
    }
    return found
  }
}

async function parse(
  template: Template,
  name: string | undefined,
  data?: object | null,
): Promise<ParseResult> {
  const observer = new Tree(template, name)
  const content = await template.renderWaiting(data, { observer })
  return { content, template, dependencies: observer.list() }
}

type AnyEnvironment = Environment | ForeignEnvironment

/** Renders the template of a name, and lists every template that it has loaded. */
export async function parseFile(
  env: AnyEnvironment,
  name: string,
  options?: ParseOptions,
): Promise<ParseResult> {
  return parse(await adoptEnvironment(env).findTemplate(name), name, options?.data)
}

/** Renders a template given as text, and lists every template that it has loaded. */
export async function parseString(
  env: AnyEnvironment,
  source: string,
  options?: ParseStringOptions,
): Promise<ParseResult> {
  const name = options?.path ?? undefined
  return parse(new Template(source, adoptEnvironment(env), name && resolve(name)), name, options?.data)
}

/** Renders the template of a name. */
export async function renderFile(env: AnyEnvironment, name: string, options?: ParseOptions): Promise<string> {
  return (await parseFile(env, name, options)).content
}

/** Renders a template given as text. */
export async function renderString(
  env: AnyEnvironment,
  source: string,
  options?: ParseStringOptions,
): Promise<string> {
  return (await parseString(env, source, options)).content
}

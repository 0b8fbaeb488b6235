import { filters as nunjucksFilters } from '../../../builtins/index.js'
import type { Callable } from '../../../runtime/calls/caller.js'
import { callee } from '../../../runtime/calls/calls.js'
import { trust } from '../../../runtime/calls/trust.js'
import type { Context } from '../../../runtime/templates/context.js'
import { getMember, setMember } from '../../../runtime/values/members.js'
import type { Node } from '../../../syntax/nodes.js'
import type { Dialect, Tables } from '../contract.js'
import { filters } from './filters.js'
import { functions } from './functions.js'
import { functionKey, rewrite } from './rewrite.js'

function builtIn(table: Record<string, Callable>, name: string): Callable | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined
}

/** Makes an environment render templates written for the Java engine Blueprint. */
export class BlueprintDialect implements Dialect {
  readonly autoescape = false
  readonly firstIndex = 0
  private readonly usersFilters = new Set<string>()

  constructor(private readonly tables: Tables) {
    for (const [name, filter] of Object.entries(filters)) tables.filters[name] = trust(filter)
    for (const [name, fn] of Object.entries(functions)) this.globalAdded(name, trust(fn))
  }

  filterAdded(name: string): void {
    this.usersFilters.add(name)
  }

  globalAdded(name: string, value: unknown): void {
    const fn = typeof value === 'function' ? value : builtIn(functions, name)
    const { globals } = this.tables
    if (fn === undefined && getMember(globals, functionKey(name)) === undefined) return
    globals[functionKey(name)] = trust(function (this: unknown, variable: unknown, ...args: unknown[]) {
      const chosen = typeof variable === 'function' ? variable : (fn ?? variable)
      return callee(this as Context, chosen, name, null).apply(this, args)
    })
    if (!this.usersFilters.has(name))
      setMember(this.tables.filters, name, fn ?? builtIn(filters, name) ?? builtIn(nunjucksFilters, name))
  }

  rewrite(root: Node): void {
    rewrite(root, this.tables)
  }
}

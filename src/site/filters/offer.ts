import type { Environment, TemplateFunction } from '../../engine/environment.js'

/** An environment that outlives a stream still has the filters of that stream, which are not the user's. */
const offered = new WeakSet<object>()

/** Adds filters wherever the user has none of that name. */
export function offerFilters(env: Environment, filters: Record<string, TemplateFunction>): void {
  for (const [name, filter] of Object.entries(filters)) {
    offered.add(filter)
    if (!Object.hasOwn(env.filters, name) || offered.has(env.filters[name])) env.addFilter(name, filter)
  }
}

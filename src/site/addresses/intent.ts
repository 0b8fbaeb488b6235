// An address may name a file beside the source and yet be right where the page ends up. This says which is meant.
import { parseTemplate } from '../../engine/build-program.js'
import type { Template } from '../../engine/environment.js'
import { addressesIn } from '../../html/addresses.js'
import { constantKey, isName, LookupVal } from '../../syntax/nodes.js'
import type { Job } from '../stages.js'

const rootReaders = new WeakMap<Template, boolean>()

function readsRoot(template: Template): boolean {
  if (!rootReaders.has(template)) {
    const lookups = template.source?.includes('root') ? parseTemplate(template).findAll(LookupVal) : []
    rootReaders.set(
      template,
      lookups.some((lookup) => isName(lookup.target, 'file') && constantKey(lookup) === 'root'),
    )
  }
  return rootReaders.get(template)!
}

/** A page's template, and all that it loads by another way than through those in `except`. */
function templatesOf({ template: own, reads }: Job, except: unknown[]): Template[] {
  const templates = new Set<unknown>([own])
  for (const parent of templates)
    for (const { from, template } of reads.lookups)
      if (from === parent && template && !except.includes(template)) templates.add(template)
  return [...templates] as Template[]
}

export class Intent {
  private ownAddresses: Set<string> | undefined

  constructor(private readonly job: Job) {}

  /** `startsAtRoot`: it has the form that `file.root` gives. `isServed`: as it stands, it leads to another file. */
  isForOutput(address: string, startsAtRoot: boolean, isServed: boolean): boolean {
    if (!startsAtRoot && !isServed) return false
    const isOwn = this.isInOwnText(address)
    if (isServed && !isOwn) return true
    const layouts = isOwn ? (this.job.own?.layouts ?? []) : []
    return startsAtRoot && templatesOf(this.job, layouts).some(readsRoot)
  }

  private isInOwnText(address: string): boolean {
    const { own } = this.job
    if (!own) return true
    this.ownAddresses ??= new Set(own.texts.flatMap(addressesIn).map(({ value }) => value))
    return this.ownAddresses.has(address)
  }
}

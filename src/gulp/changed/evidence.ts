// How `check()` learns of the pages that `changedOnly` holds back: what it has read in each stays with that page.
import type Vinyl from 'vinyl'
import type { Evidence, Render } from '../../check/evidence.js'
import type { Page } from '../../site/stages.js'
import { renderedOf } from '../maps.js'

interface Entry {
  evidence: Evidence
  /** Its places come from the page's own map, and not from that of a second `render()` in the pipe. */
  followsPage: boolean
}

/** What the checks of a pipe have read in one emitted page. */
export interface Dossier {
  /** The stream that has last emitted the page or held it back. */
  keeper: Keeper
  /** The page as it was rendered. */
  text: string
  /** For each check, in the order of the pipe. A plugin may make several files of a page. */
  entries: Entry[][]
  /** How many of those checks `.pipe()` did not show, as behind gulp-if. */
  hiddenChecks: number
}

const dossiers = new WeakMap<Vinyl, Dossier>()
const witnesses = new WeakMap<object, Witness>()

export function attachDossier(file: Vinyl, dossier: Dossier): void {
  dossiers.set(file, dossier)
}

/** The side of one `render()` stream. */
export class Keeper {
  /** The pages that it holds back, each as this build has it. */
  readonly held = new Map<Dossier, Page>()
  readonly checks: Witness[] = []
  hiddenChecks = 0

  hold(dossier: Dossier, page: Page): void {
    // The earlier stream can then leave memory.
    dossier.keeper = this
    this.held.set(dossier, page)
  }

  notePiped(stream: object): void {
    witnesses.get(stream)?.join(this)
  }

  /** A check of this build has never read the page. */
  lacksEvidence({ entries }: Dossier): boolean {
    return this.checks.some((_, place) => !entries[place])
  }

  /** A check that `.pipe()` does not show has read the page, and no file has led it to this stream yet. */
  missesCheckOf({ hiddenChecks }: Dossier): boolean {
    return hiddenChecks > this.hiddenChecks
  }
}

/** The side of one `check()` stream. */
export class Witness {
  /** Its place among the checks that follow each. */
  private readonly keepers = new Map<Keeper, number>()

  standFor(stream: object): void {
    witnesses.set(stream, this)
  }

  join(keeper: Keeper): void {
    if (!this.keepers.has(keeper)) this.keepers.set(keeper, keeper.checks.push(this) - 1)
  }

  keep(file: Vinyl, evidence: Evidence): void {
    const dossier = dossiers.get(file)
    // Only a cache keeps a page's map anyway.
    if (!dossier) return evidence.settle()
    const { keeper } = dossier
    if (!this.keepers.has(keeper)) keeper.hiddenChecks++
    this.join(keeper)
    dossier.hiddenChecks = keeper.hiddenChecks
    const entries = (dossier.entries[this.keepers.get(keeper)!] ??= [])
    entries.push({ evidence, followsPage: renderedOf(file)?.text === dossier.text })
  }

  /** The evidence of the pages that have not come. A template's lines may have moved and left its page the same. */
  *recall(): Generator<Evidence> {
    for (const [keeper, place] of this.keepers) {
      for (const [dossier, page] of keeper.held) {
        for (const { evidence, followsPage } of dossier.entries[place] ?? []) {
          if (followsPage && page.map) evidence.follow(page as Render)
          yield evidence
        }
      }
    }
  }
}

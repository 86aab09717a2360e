import { GuideError } from '../diagnostics/diagnostic.js'
import type { Store } from '../files/store.js'
import { isCurrent, type Usage } from '../machine/host/own-command/observation.js'
import type { Guide } from '../model/guide.js'
import { cacheInputs, skipsCache } from './cache-key.js'
import { hasUnseenMount } from './mounts.js'
import { usesHost } from '../run/machines.js'
import type { Runner } from './runner.js'

/** Remembers that a guide, with all that it depends on, was wholly green against certain goldens. */
export class RunCache {
  /** What the project's own commands used in the run that is remembered, once `holds` has found one. */
  usage?: Usage
  private readonly slot: string
  private readonly store?: Store
  private inputs?: string

  constructor(
    private readonly guide: Guide,
    private readonly runner: Runner,
  ) {
    const { project, isCI, memory } = runner.options
    const { cache = 'auto' } = project
    this.slot = `run ${guide.id}`
    if (cache === 'always') this.store = project.store
    // The host's tools are not in the key, nor is what a volume holds. Such a run is trusted only while this process watches.
    else if (cache === 'auto' && !isCI)
      this.store = usesHost(guide) || hasUnseenMount(guide, project) ? memory : project.store
  }

  /** This must come before the run, which may change the guide's inputs. */
  async holds(goldens: unknown): Promise<boolean> {
    const { project, update, isAskedAgain, withCoverage } = this.runner.options
    if (!this.store) return false
    try {
      this.inputs = await cacheInputs(this.guide, project, this.runner.presteps)
    } catch (error) {
      // The run meets the same fault, and reports it.
      if (error instanceof GuideError) return false
      throw error
    }
    const isUsed = (project.cache === 'always' || update !== 'all') && !skipsCache(this.guide.name)
    const usage = isUsed && !isAskedAgain ? this.store.get<Usage>(this.slot, this.key(goldens)) : undefined
    if (!usage || (withCoverage && !usage.coverage)) return false
    // Which files a command loads is known only after a run, so they are in the entry and not in its key.
    if (!isCurrent(usage)) return false
    this.usage = usage
    return true
  }

  record(goldens: unknown, usage: Usage): void {
    if (this.inputs !== undefined) this.store?.set(this.slot, this.key(goldens), usage)
  }

  evict(): void {
    this.runner.project.store.delete(this.slot)
    this.runner.options.memory?.delete(this.slot)
  }

  private key(goldens: unknown): string {
    const { verifyInformationOnly } = this.runner.project
    const shown = verifyInformationOnly ? this.guide.steps.map(({ shownAt }) => Boolean(shownAt)) : []
    return JSON.stringify({ inputs: this.inputs, goldens, shown })
  }
}

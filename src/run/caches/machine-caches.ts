// The option `caches` on one machine of a run: lends it the kept folders, and takes back what it has changed in them.
import { join } from 'node:path'
import { shellQuote } from '../../bash/quote.js'
import { messageOf } from '../../diagnostics/diagnostic.js'
import { isInside } from '../../files/folder.js'
import { CacheStore } from '../../files/kept/cache-store.js'
import type { GivenItem, StoredItem } from '../../files/kept/items.js'
import { type KeptFolder, TooLarge } from '../../files/kept/kept-folder.js'
import { mebibytes } from '../../files/limits.js'
import { Store } from '../../files/store.js'
import type { Folders } from '../../machine/machine.js'
import type { Guide } from '../../model/guide.js'
import type { Project } from '../../model/project.js'
import { fitToKeep, HoldsSecret } from './fit-to-keep.js'
import type { Placed } from './places.js'
import type { ToolCache } from './tools.js'

export interface Lender {
  readonly guide: Guide
  readonly project: Project
  /** Tells this kind of machine from the others in the store. */
  readonly machine: string
  readonly folders: Folders
  /** Is aborted before the machine is removed. */
  readonly signal: AbortSignal
  /** Gets what the author is to know. A cache that cannot be kept fails nothing. */
  readonly tell: (message: string) => void
}

interface Loan {
  readonly name: string
  /** As the guide's programs know it. */
  readonly path: string
  readonly kept: KeptFolder
  readonly tool?: ToolCache
}

/** Which guides have been seen to use a tool that they do not name. */
interface Users {
  has(guide: Guide, tool: ToolCache): boolean
  add(guide: Guide, tool: ToolCache): void
}

/** Go writes again into the small files of its cache. */
const LEAST_SHARED_BYTES = 1024

/** It lies among the caches, so that it comes along when CI keeps them. */
export function usersIn({ cachesFolder }: Project): Users {
  const store = new Store(join(cachesFolder, 'users'))
  return {
    has: ({ id }, { name }) => store.has(`${name} ${id}`),
    add: ({ id }, { name }) => store.set(`${name} ${id}`, '', true),
  }
}

export class MachineCaches {
  private readonly loans: Loan[] = []
  private readonly store: CacheStore

  constructor(private readonly lender: Lender) {
    this.store = new CacheStore(lender.project.cachesFolder)
  }

  /** @param name its path from the guide's home. */
  async lendFolder(name: string): Promise<void> {
    const loan = this.loanOf(`~/${name}`, join(this.lender.folders.home, name))
    if ((await this.lend(loan)) === 'taken')
      this.lender.tell(
        `"caches" does not keep ${loan.name}, since the fixture or the image has it already. Name a folder that is new.`,
      )
  }

  /** @returns the paths by which programs know the cache, and the shell text that sends the tool there. */
  async lendTool(tool: ToolCache): Promise<{ paths: string[]; line: string } | undefined> {
    const { spare, realSpare } = this.lender.folders
    const loan = this.loanOf(tool.name, join(spare, tool.name), tool)
    if ((await this.lend(loan)) !== 'lent') return undefined
    return { paths: [loan.path, join(realSpare, tool.name)], line: sendingTo(tool, loan.path) }
  }

  /** From now on, saves a cache that a tool has made by itself. */
  adopt({ tool, usualPlace }: Placed): void {
    const { project, guide } = this.lender
    // A named folder keeps it already.
    if (this.loans.some(({ path }) => isInside(path, usualPlace))) return
    this.loans.push(this.loanOf(tool.name, usualPlace, tool))
    usersIn(project).add(guide, tool)
  }

  /** @param wasCutOff whether a program may have been cut off as it wrote. */
  async save(wasCutOff: boolean): Promise<void> {
    const sound = this.loans.filter(({ tool }) => !wasCutOff || tool?.isRobust)
    const saved = await Promise.all(sound.map((loan) => this.take(loan)))
    if (saved.includes(true)) this.store.trim()
  }

  private loanOf(name: string, path: string, tool?: ToolCache): Loan {
    return { name, path, tool, kept: this.store.keptFolder(this.lender.machine, name) }
  }

  private async lend(loan: Loan): Promise<'lent' | 'taken' | 'failed'> {
    const { name, path, kept, tool } = loan
    const given = (item: StoredItem): GivenItem =>
      tool?.isRobust && item.kind === 'file' && item.size >= LEAST_SHARED_BYTES ? { ...item, isShared: true } : item
    let isNew = false
    try {
      await kept.lend(async (items) => {
        isNew = await this.lender.folders.put(path, [...items.map(given), ...(tool?.more?.() ?? [])])
      })
    } catch (error) {
      this.lender.tell(`this run went without the cache ${name}: ${messageOf(error)}. ${this.remedy}`)
      return 'failed'
    }
    if (isNew) this.loans.push(loan)
    return isNew ? 'lent' : 'taken'
  }

  private async take({ name, path, kept, tool }: Loan): Promise<boolean> {
    const { store } = this
    const { guide, machine, folders, signal, tell } = this.lender
    try {
      const found = folders.read(path, tool?.enters ?? (() => true))
      return await kept.save(fitToKeep(found, path, guide, signal), tool ?? {})
    } catch (error) {
      if (error instanceof TooLarge) {
        store.empty(machine, name)
        tell(`the cache ${name} is over the limit of ${mebibytes(store.mostBytes)}, so the next run starts without it.`)
      } else {
        const remedy = error instanceof HoldsSecret ? 'Keep the secret out of it.' : this.remedy
        tell(`the cache ${name} was not saved: ${messageOf(error)}. ${remedy}`)
      }
      return false
    }
  }

  private get remedy(): string {
    return `Check that the disks have room, and that you can write in ${this.store.folder}.`
  }
}

/** Shell text that sends a tool to its cache. */
function sendingTo({ variables, settings = {} }: ToolCache, path: string): string {
  const values = [...variables.map((name) => [name, shellQuote(path)]), ...Object.entries(settings)]
  return `export ${values.map((pair) => pair.join('=')).join(' ')}`
}

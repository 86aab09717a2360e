// The pages, as the proposed config reads them.
import { escapePath } from 'tinyglobby'
import { type Diagnostic, gathering } from '../diagnostics/diagnostic.js'
import type { Guide } from '../model/guide.js'
import { type PageStyle, stylesOf } from '../model/options/page-style.js'
import type { Project } from '../model/project.js'
import { discover } from '../read/discover.js'
import { loadGuides } from '../read/load.js'
import type { ListedBlock } from '../page/listing.js'
import { entriesOf, type Proposal } from './proposal.js'

export interface AdoptedPage {
  readonly name: string
  /** Those that look like commands. */
  readonly blocks: readonly ListedBlock[]
  /** One for each scenario. */
  readonly guides: readonly Guide[]
  /** What cannot be read. */
  readonly faults: readonly Diagnostic[]
}

/** The pages that have commands, or faults. @param names are given to read only those. */
export async function readProposed(
  proposal: Proposal,
  base: Project,
  names?: readonly string[],
): Promise<AdoptedPage[]> {
  const all = stylesOf(entriesOf(proposal))
  const only = names?.map((name) => escapePath(name))
  const isWanted = ({ include }: PageStyle): boolean => include.some((glob) => only!.includes(glob))
  const own = only && (all.find(isWanted) ?? all.at(-1)!)
  const project = { ...base, strict: false, pages: own ? [own.hasChapters ? own : { ...own, include: only }] : all }
  const pages: AdoptedPage[] = []
  for (const source of (await discover(project)).filter(({ style }) => style)) {
    let listed: ListedBlock[] = []
    const faults: Diagnostic[] = []
    const guides = (await gathering(faults, loadGuides(source, project, { onBlocks: (all) => (listed = all) }))) ?? []
    faults.push(...guides.flatMap(({ leftOut = [] }) => leftOut.flatMap((each) => each.faults)))
    const blocks = listed.filter(({ printed }) => printed.role === 'commands' || printed.role === 'unread')
    if (blocks.length || faults.length) pages.push({ name: source.name, blocks, guides, faults })
  }
  return pages
}

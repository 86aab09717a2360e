// The files that a render target has for a guide: its pages, and their pictures.
import { join, relative } from 'node:path'
import { type Diagnostic, startOf } from '../../diagnostics/diagnostic.js'
import { isInside } from '../../files/folder.js'
import type { Guide } from '../../model/guide.js'
import { joinsScenarios, pageName, type Target } from '../../model/options/page-names.js'
import type { Project } from '../../model/project.js'
import { ownSources } from '../../read/discover.js'
import { type Maker, RenderedPages } from '../../read/rendered-pages.js'
import { INDEX } from '../page.js'
import { Copies, folderOfCopies } from '../pictures/copies.js'
import { type RecordedGuide, renderPage } from '../render.js'

/** One page to make. */
export interface Job {
  readonly target: Target
  readonly path: string
  /** The scenarios that it shows. */
  readonly guides: readonly Guide[]
}

/** A page as it is to be, with its pictures. */
export interface Rendering {
  readonly text: string
  /** By their paths. They are missing if the target makes no copies. */
  readonly copies?: ReadonlyMap<string, Buffer>
  /** The real paths of the pictures that the prose names. One may lie among the copies. */
  readonly originals: ReadonlySet<string>
}

export function jobsFor(guides: readonly Guide[], targets: readonly Target[]): Job[] {
  const languages = [...new Set(guides.map(({ language }) => language))]
  const byLanguage = languages.map((code) => guides.filter(({ language }) => language === code))
  return targets.flatMap((target) =>
    (joinsScenarios(target) ? byLanguage : guides.map((guide) => [guide])).map((shown) => ({
      target,
      path: join(target.out, pageName(shown[0]!, target)),
      guides: shown,
    })),
  )
}

export async function renderingOf(
  { target, path }: Job,
  recordings: readonly RecordedGuide[],
  project: Project,
): Promise<Rendering> {
  const { format } = target
  if (!target.assets || ['html', 'json', 'log'].includes(format))
    return { text: await renderPage(recordings, target, project), originals: new Set() }
  const copies = new Copies(path, format, project.root)
  const pointed: RecordedGuide[] = []
  for (const each of recordings) pointed.push({ ...each, guide: await copies.takeFrom(each.guide) })
  const pictures = [...copies.pictures]
  return {
    text: await renderPage(pointed, target, project),
    copies: new Map(pictures.map(([name, { bytes }]) => [join(folderOfCopies(path), name), bytes])),
    originals: new Set(pictures.map(([, { file }]) => file)),
  }
}

/** Finds what is wrong with the names of pages, so that none is written over another file that matters. */
export class NameCheck {
  private readonly pages: RenderedPages
  private readonly prose: ReadonlySet<string>

  constructor(private readonly project: Project) {
    const sources = ownSources(project)
    this.pages = new RenderedPages(project, sources)
    this.prose = new Set(sources.flatMap(({ prose }) => prose.map(({ file }) => file)))
  }

  async faultsOf(jobs: readonly Job[]): Promise<Diagnostic[]> {
    const faults: Diagnostic[] = []
    for (const job of jobs) {
      const problem = await this.problemOf(job)
      const message = `the page ${relative(this.project.root, job.path)} ${problem}`
      if (problem) faults.push({ code: 'config', at: startOf(job.guides[0]!.prose.file), message })
    }
    return faults
  }

  private async problemOf({ target, path }: Job): Promise<string | undefined> {
    if (!isInside(target.out, path)) return 'would lie outside the folder of pages. Rename the scenario.'
    if (this.prose.has(path)) return 'would replace the prose of a guide. Change "out" or "name".'
    if (target.format === 'html' && path === join(target.out, INDEX))
      return 'would replace the list of guides. Change "name".'
    const makers = (await this.pages.makersOf(path)).filter(({ isUnsure }) => !isUnsure)
    const [one] = makers
    // A target that is given twice makes the same page twice.
    const other = makers.find((each) => JSON.stringify(each) !== JSON.stringify(one))
    return one && other && clashOf(one, other)
  }
}

function clashOf(one: Maker, other: Maker): string {
  const both = (what: string, key: 'name' | 'language' | 'scenario'): string =>
    `would be that of two ${what}, "${one[key]}" and "${other[key]}"`
  const remedy = (placeholder: string): string =>
    (one.target.name ?? placeholder).includes(placeholder)
      ? 'Rename one.'
      : `Add ${placeholder} to the "name" of pages.`
  if (one.target !== other.target)
    return `would be written by two render targets, ${one.target.format} and ${other.target.format}. Give each its own "out" or "name".`
  if (one.name !== other.name) return `${both('guides', 'name')}. ${remedy('[guide]')}`
  if (one.language !== other.language) return `${both('languages', 'language')}. ${remedy('[language]')}`
  return `${both('scenarios', 'scenario')}. ${remedy('[scenario]')}`
}

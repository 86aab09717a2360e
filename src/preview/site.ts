import fs from 'node:fs'
import { join } from 'node:path'
import { cueFilesIn } from '../cue/packages.js'
import { withOwnCommand } from '../diagnostics/advice.js'
import { type Diagnostic, diagnosticsOf, gathering } from '../diagnostics/diagnostic.js'
import { namesIn } from '../files/folder.js'
import { report } from '../files/report.js'
import { fits, readSnapshots, transcriptsIn } from '../judge/goldens/snapshots.js'
import type { Guide, Step } from '../model/guide.js'
import { pageName } from '../model/options/page-names.js'
import type { Project } from '../model/project.js'
import { allSourcesIn, discover, type GuideSource } from '../read/discover.js'
import { loadGuides } from '../read/load.js'
import { noDependencies } from '../read/reading.js'
import { frame, guideView, indexView, type View } from '../render/formats/html/document.js'
import { INDEX, wayTo } from '../render/page.js'
import { escapeHtml } from '../render/preguide-text.js'
import { preparePage, traceOutputPackage } from '../render/prepare.js'
import type { Variables } from '../run/environment.js'
import { withStepsInPlace } from './own-page.js'

export interface Served {
  readonly view: View
  readonly isFound: boolean
  /** Missing for the index, and while the guide has a fault. */
  readonly guide?: Guide
  /** Gives a text that differs whenever a file behind the page has changed. */
  readonly fingerprint: () => string
}

/** A page of the preview as the files now stand. Faults are shown on it. */
export async function serve(name: string, project: Project, variables?: Variables): Promise<Served> {
  // A guide's name may hold an underscore, so more than one can look like the start of a page's name.
  const isCandidate = (source: GuideSource): boolean =>
    name === INDEX || `${name}_`.startsWith(`${addressOf(source.name)}_`)
  const sources = (await discover(project)).filter(isCandidate)
  const dependencies = noDependencies()
  const faults: Diagnostic[] = []
  const guides: Guide[] = []
  for (const source of sources) {
    const loaded = await gathering(faults, loadGuides(source, project, { dependencies }))
    guides.push(...(loaded ?? []))
  }
  await traceOutputPackage(guides, project, dependencies)
  // Pages of plain Markdown link to each other by their own names.
  const guide =
    guides.find((each) => addressOf(pageName(each, 'html')) === name) ??
    guides.find((each) => addressOf(each.name) === name)

  const fingerprint = (): string => {
    const own = allSourcesIn(project.dir)
      .filter(isCandidate)
      .flatMap(({ dir }) => [...namesIn(dir).map((file) => join(dir, file)), ...cueFilesIn(join(dir, 'out'))])
    const scripts = [...dependencies.searched].flatMap(cueFilesIn)
    const prose = sources.flatMap((source) => source.prose.map(({ file }) => file))
    const paths = [
      ...own,
      ...prose,
      ...scripts,
      ...dependencies.files,
      ...dependencies.embeds.flatMap((embed) => embed.files()),
      ...(guide?.snapshotFile ? [guide.snapshotFile] : []),
    ]
    return paths.map((path) => `${path} ${stampOf(path)}`).join('\n')
  }
  const shown = (found: readonly Diagnostic[]): string =>
    found.length ? `<pre class="fault" role="alert" tabindex="0">${escapeHtml(report(found, project.root))}</pre>` : ''
  const broken = (html: string): View => ({ title: name, language: 'en', body: frame(name, html) })

  if (name === INDEX) return { view: indexView(guides, shown(faults)), isFound: true, fingerprint }
  if (!guide)
    return { view: broken(shown(faults) || '<h1>There is no such page</h1>'), isFound: faults.length > 0, fingerprint }
  const view = await viewOf(guide, project, variables).catch((error) => broken(shown(diagnosticsOf(error))))
  return { view, isFound: true, guide, fingerprint }
}

/** A page may lie above the root, and an address cannot. */
function addressOf(name: string): string {
  return wayTo(name, INDEX).normalize()
}

async function viewOf(guide: Guide, project: Project, variables?: Variables): Promise<View> {
  const inPlace = await withStepsInPlace(guide)
  const stored = transcriptsIn(readSnapshots(guide.snapshotFile), guide)
  const transcripts = guide.steps.map((step, index) => {
    const transcript = inPlace.asWritten.has(index) ? undefined : stored[index]
    return transcript && fits(step, transcript) ? transcript : undefined
  })
  const isMissing = (step: Step, index: number): boolean => !step.stored && !transcripts[index]
  const missing = guide.steps.filter(isMissing).map(({ name }) => name)
  const notice = missing.length
    ? `<p class="notice">No output is recorded for: ${escapeHtml(missing.join(', '))}. ${withOwnCommand('Record it with <code>vitest run -u</code>.')}</p>`
    : ''
  return guideView({ ...(await preparePage(guide, transcripts, 'html', project)), ...inPlace, variables }, notice)
}

function stampOf(path: string): string {
  try {
    const { ctimeMs, size } = fs.statSync(path)
    return `${ctimeMs} ${size}`
  } catch {
    return 'absent'
  }
}

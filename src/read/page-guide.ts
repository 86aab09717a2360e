import { startOf, throwAny } from '../diagnostics/diagnostic.js'
import { readText } from '../files/text.js'
import { milliseconds } from '../model/duration.js'
import { DEFAULT_TERMINAL, type Guide, type LeftOut, type Step, type Terminal } from '../model/guide.js'
import { comparatorNames } from '../model/options/options.js'
import type { PageStyle } from '../model/options/page-style.js'
import { settingsOf } from '../model/options/settings.js'
import type { Project } from '../model/project.js'
import { listBlocks } from '../page/listing.js'
import type { Item } from '../page/meaning/items.js'
import { type ReadPage, readPage, runs } from '../page/read.js'
import { nameOf, stepOf } from '../page/steps.js'
import { FENCE_WORDING } from '../page/wording.js'
import { type GuideSource, snapshotFileOf } from './discover.js'
import { applyRemarkPlugins } from './project-rules.js'
import type { Reading } from './reading.js'

/** Reads a Markdown file that has no script: its blocks and comments are the steps, and its tabs the scenarios. */
export async function readPageGuide(
  source: GuideSource,
  style: PageStyle,
  project: Project,
  { onBlocks, dependencies }: Reading,
): Promise<Guide[]> {
  const { name, dir, prose } = source
  const { file, language } = prose[0]!
  const text = readText(file)
  const frontMatter = { header: '', data: {}, end: /^---\n(?:.*\n)*?---\n/.exec(text)?.[0].length ?? 0 }
  const page = await readPage({ file, text, style, root: project.root }, comparatorNames(project), project.store)
  for (const included of Object.keys(page.included)) dependencies.files.add(included)
  onBlocks?.(listBlocks(page.items))
  const settings = settingsOf(project.root, project, style.settings)
  const faults = [...(await applyRemarkPlugins({ file, text, frontMatter }, project)), ...page.faults]
  if (faults.length) throwAny([...faults, ...page.items.flatMap((item) => item.faults)])

  const scenarios = page.alternatives.flatMap(({ label }) =>
    label === null ? [] : { name: label, description: '', env: [] },
  )
  return page.alternatives.map(({ label, items }) => {
    const { steps, leftOut } = stepsOf(items, style, settings.strict)
    return {
      id: `${file} ${label}`,
      pages: [{ file, text, style, root: project.root, included: page.included }],
      snapshotFile: snapshotFileOf(source, file, project),
      name,
      origin: 'markdown',
      wording: FENCE_WORDING,
      settings,
      timeout: milliseconds(style.timeout),
      notices: [],
      dir,
      language,
      scenario: label,
      prose: { file, header: '', frontMatter: {}, parts: [{ kind: 'text', text }] },
      steps,
      leftOut,
      continuesAfterFailure: style.afterFailure === 'continue',
      replacements: style.replace,
      checks: [],
      terminals: terminalsOf(steps, page, style, file),
      scenarios,
      languages: [language],
      presteps: [],
      env: [],
      networks: [],
      inputs: [],
      delims: ['{{', '}}'],
      filenameComment: false,
    }
  })
}

function stepsOf(items: readonly Item[], style: PageStyle, isStrict: boolean): { steps: Step[]; leftOut: LeftOut[] } {
  // Steps are named first, so that a block which does not run cannot change the name of one that does.
  const distinct = distinctNames()
  const steps = items
    .flatMap((item) => (item.role !== 'unread' && runs(item) ? stepOf(item, style) : []))
    .map((step) => ({ ...step, name: distinct(step.name) }))
  const leftOut = items
    .filter((item) => !runs(item))
    .map((item) => ({ ...leftOutOf(item, isStrict), name: distinct(nameOf(item)) }))
  return { steps, leftOut }
}

function leftOutOf(item: Item, isStrict: boolean): Omit<LeftOut, 'name'> {
  const { at, skipped, faults } = item
  const isOutput = item.role === 'unread' && item.isOutput
  const { reason, isOnPurpose } = skipped ?? { reason: faults[0]!.message, isOnPurpose: false }
  if (!skipped || isOnPurpose || !isStrict) return { at, reason, isOnPurpose, isOutput, faults: skipped ? [] : faults }
  const message = `this block ${isOutput ? 'was not checked' : 'did not run'}, which strict forbids: ${reason}.${howToSkip(item)}`
  return { at, reason, isOnPurpose, isOutput, faults: [{ code: 'unread-block', at, message }] }
}

function howToSkip(item: Item): string {
  if (item.role === 'hidden' || item.skipped?.isMistake) return ''
  const { holder, mayRun, span } = item.block
  const comment = /\.mdx$/i.test(item.at.file) ? '{/* guide: next skip */}' : '<!-- guide: next skip -->'
  const hasLanguage = mayRun ?? (!holder && !span.isIndented)
  return ` To leave it out on purpose, ${hasLanguage ? 'add the word skip after its language' : `put ${comment} before it`}.`
}

function distinctNames(): (name: string) => string {
  const counts = new Map<string, number>()
  return (wanted) => {
    let name = wanted
    while (counts.has(name)) {
      counts.set(wanted, counts.get(wanted)! + 1)
      name = `${wanted} (${counts.get(wanted)})`
    }
    counts.set(name, 1)
    return name
  }
}

/** A reader's terminals are all on one computer, so in Docker they share a container. */
function terminalsOf(steps: readonly Step[], page: ReadPage, style: PageStyle, file: string): Terminal[] {
  const image = page.image?.name ?? style.image
  const first = { name: DEFAULT_TERMINAL, description: '', images: {}, image, at: page.image?.at ?? startOf(file) }
  const others = new Map(steps.toReversed().map(({ terminal, at }) => [terminal, at]))
  others.delete(DEFAULT_TERMINAL)
  const more = [...others].sort(([, a], [, b]) => a.line - b.line)
  return [first, ...more.map(([name, at]) => ({ name, description: '', images: {}, host: DEFAULT_TERMINAL, at }))]
}

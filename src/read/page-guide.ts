import { dirname } from 'node:path'
import { type Diagnostic, startOf, throwAny } from '../diagnostics/diagnostic.js'
import { milliseconds } from '../model/duration.js'
import { type Chapter, DEFAULT_TERMINAL, type Guide, type LeftOut, type Step, type Terminal } from '../model/guide.js'
import type { PageStyle } from '../model/options/page-style.js'
import { settingsOf } from '../model/options/settings.js'
import type { Project } from '../model/project.js'
import { listBlocks } from '../page/listing.js'
import type { Item } from '../page/meaning/items.js'
import { type ReadPage, runs } from '../page/read.js'
import { asWritten, nameOf, stepOf } from '../page/steps/steps.js'
import { FENCE_WORDING, RULE_WORDING } from '../page/wording.js'
import { type GuideSource, snapshotFileOf } from './discover.js'
import { applyRemarkPlugins } from './project-rules.js'
import type { Reading } from './reading.js'
import { currentPages, hasOwnRules } from './remembered-pages.js'

interface Steps {
  readonly steps: readonly Step[]
  readonly leftOut: readonly LeftOut[]
}

/** Reads a Markdown file that has no script: its blocks and comments are the steps, and its tabs the scenarios. */
export async function readPageGuide(
  source: GuideSource,
  style: PageStyle,
  project: Project,
  { onBlocks, dependencies }: Reading,
): Promise<Guide[]> {
  const { file, language } = source.prose[0]!
  const { name, chapters = [file] } = source
  const { pages, alternatives } = await currentPages(chapters, style, project)
  const earlier = pages.slice(0, chapters.indexOf(file))
  const own = pages[earlier.length]!
  const { text } = own.page
  for (const { page } of earlier) dependencies.files.add(page.file)
  for (const { page } of [...earlier, own]) for (const path of Object.keys(page.included)) dependencies.files.add(path)
  onBlocks?.(listBlocks(own, hasOwnRules(style)))

  const settings = settingsOf(project.root, project, style.settings)
  const frontMatter = { header: '', data: {}, end: /^---\n(?:.*\n)*?---\n/.exec(text)?.[0].length ?? 0 }
  const faults = [
    ...(await applyRemarkPlugins({ file, text, frontMatter }, project)),
    ...[...earlier, own].flatMap((page) => page.faults),
    ...otherImage(own, pages),
  ]
  if (faults.length) throwAny([...faults, ...own.items.flatMap((item) => item.faults)])

  const scenarios = alternatives.flatMap(({ label }) =>
    label === null ? [] : { name: label, description: '', env: [] },
  )
  return alternatives.map(({ label, items }) => {
    const stepsIn = ({ page }: ReadPage): Steps =>
      stepsOf(
        items.filter(({ shownAt }) => shownAt.file === page.file),
        style,
        settings.strict,
      )
    const { steps, leftOut } = stepsIn(own)
    return {
      id: `${file} ${label}`,
      pages: [own.page],
      chapter: source.chapters && {
        chain: `${chapters[0]} ${label}`,
        pages: earlier.map(({ page }) => page),
        ...joined(earlier.map(stepsIn)),
      },
      snapshotFile: snapshotFileOf(source, file, project),
      name,
      origin: 'markdown',
      wording: hasOwnRules(style) ? RULE_WORDING : FENCE_WORDING,
      settings,
      timeout: milliseconds(style.timeout),
      notices: [],
      // Chapters share a shell, and so its GUIDE_DIR.
      dir: dirname(chapters[0]!),
      language,
      scenario: label,
      prose: { file, header: '', frontMatter: {}, parts: [{ kind: 'text', text }] },
      steps,
      leftOut,
      continuesAfterFailure: style.afterFailure === 'continue',
      replacements: style.replace,
      checks: [],
      terminals: terminalsOf(items, pages, style),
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

function stepsOf(items: readonly Item[], style: PageStyle, isStrict: boolean): Steps {
  // Steps are named first, so that a block which does not run cannot change the name of one that does.
  const distinct = distinctNames()
  const steps = items
    .flatMap((item) => (item.role !== 'unread' && runs(item) ? stepOf(item, style) : []))
    .map((step) => ({ ...step, name: distinct(step.name) }))
  const leftOut: LeftOut[] = []
  for (const [index, item] of items.entries())
    if (!runs(item))
      leftOut.push({
        ...leftOutOf(item, isStrict),
        name: distinct(nameOf(item)),
        asWritten: asWritten(item),
        stepsBefore: index - leftOut.length,
      })
  return { steps, leftOut }
}

function joined(pages: readonly Steps[]): Pick<Chapter, keyof Steps> {
  const [steps, leftOut]: [Step[], LeftOut[]] = [[], []]
  for (const page of pages) {
    for (const each of page.leftOut) leftOut.push({ ...each, stepsBefore: steps.length + each.stepsBefore })
    for (const step of page.steps) steps.push(step)
  }
  return { steps, leftOut }
}

function leftOutOf(item: Item, isStrict: boolean): Omit<LeftOut, 'name' | 'stepsBefore'> {
  const { shownAt: at, skipped, faults } = item
  const isOutput = item.role === 'unread' && item.isOutput
  const { reason, isOnPurpose } = skipped ?? { reason: faults[0]!.message, isOnPurpose: false }
  if (!skipped || isOnPurpose || !isStrict) return { at, reason, isOnPurpose, isOutput, faults: skipped ? [] : faults }
  const message = `this block ${isOutput ? 'was not checked' : 'did not run'}, which strict forbids: ${reason}.${howToSkip(item)}`
  return { at, reason, isOnPurpose, isOutput, faults: [{ code: 'unread-block', at: item.at, message }] }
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

function otherImage({ image }: ReadPage, pages: readonly ReadPage[]): Diagnostic[] {
  const first = pages.find((page) => page.image)?.image
  if (!image || image.name === first!.name) return []
  const message = `chapters run in one image, and an earlier one has chosen ${first!.name}. Remove this instruction, or that one.`
  return [{ code: 'instruction', at: image.at, message }]
}

/** A reader's terminals are all on one computer, so in Docker they share a container. */
function terminalsOf(items: readonly Item[], pages: readonly ReadPage[], style: PageStyle): Terminal[] {
  const { name: image = style.image, at = startOf(pages[0]!.page.file) } = pages.find((page) => page.image)?.image ?? {}
  const terminals = new Map<string, Terminal>([
    [DEFAULT_TERMINAL, { name: DEFAULT_TERMINAL, description: '', images: {}, image, at }],
  ])
  for (const item of items.filter(runs)) {
    const name = item.role === 'commands' || item.role === 'file' ? item.options?.terminal : undefined
    if (name !== undefined && !terminals.has(name))
      terminals.set(name, { name, description: '', images: {}, host: DEFAULT_TERMINAL, at: item.at })
  }
  return [...terminals.values()]
}

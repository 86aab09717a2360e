// What a job on GitHub Actions shows of a run: the counts, and each failure by its page.
import fs from 'node:fs'
import { relative } from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import type { SerializedError, TestModule, Vitest } from 'vitest/node'
import { messageOf } from '../diagnostics/diagnostic.js'
import { attempt } from '../files/attempt.js'
import { inNameOrder, isInside } from '../files/folder.js'
import { OF_THE_PAGE } from '../judge/known/causes.js'
import type { GuideMeta } from './meta.js'

const KINDS = ['Out of date', 'Other failures', 'Known failures'] as const

interface Finding {
  readonly kind: (typeof KINDS)[number]
  readonly file: string
  readonly line: number
  readonly name?: string
  readonly reason: string
  readonly diff?: string
}

/** GitHub drops a summary of more than 1 MiB. The rest is left for Vitest's own, which shares the file. */
const MOST_BYTES = 900 * 1024
const MOST_CHARACTERS = 300
const MOST_DIFF_LINES = 20

/** @param counts the closing lines of the run. */
export function addJobSummary(
  { config, logger }: Vitest,
  modules: readonly TestModule[],
  counts: readonly string[],
): void {
  const path = process.env.GITHUB_STEP_SUMMARY
  if (!path || !counts.length) return
  const findings = modules
    .toSorted((a, b) => inNameOrder(a.moduleId, b.moduleId))
    .flatMap((module) => findingsIn(module))
  const head = `\n## Guides\n\n${counts.map((line) => line.replace(/^Guides: /, '')).join('\n\n')}\n`
  const room = MOST_BYTES - (attempt(() => fs.statSync(path).size) ?? 0)
  // A list of every failure is worth more than the differences of a few.
  const full = listOf(findings, config.root)
  const isRoomy = Buffer.byteLength(full.join('')) < room
  const items = isRoomy
    ? full
    : listOf(
        findings.map((each) => ({ ...each, diff: undefined })),
        config.root,
      )
  try {
    if (room > 0) fs.appendFileSync(path, `${head}${within(room, items)}\n`)
  } catch (error) {
    logger.error(`Cannot write the job's summary: ${messageOf(error)}`)
  }
}

function findingsIn(module: TestModule): Finding[] {
  const file = module.moduleId
  const ofError = (error: SerializedError, line = 1): Omit<Finding, 'kind'> => ({
    file,
    line: error.stacks?.find((frame) => frame.file === file)?.line ?? line,
    reason: error.message.split('\n')[0]!,
    diff: typeof error.diff === 'string' ? error.diff : undefined,
  })
  const ofTests = [...module.children.allTests()].flatMap((test): Finding[] => {
    const [result, { cause }] = [test.result(), test.meta() as GuideMeta]
    const { name, location } = test
    if (result.state === 'skipped' && cause)
      return [{ kind: 'Known failures', file, line: location?.line ?? 1, name, reason: result.note ?? cause }]
    if (result.state !== 'failed') return []
    const kind = cause && OF_THE_PAGE.includes(cause) ? 'Out of date' : 'Other failures'
    return result.errors.slice(0, 1).map((error) => ({ kind, name, ...ofError(error, location?.line) }))
  })
  return [...ofTests, ...module.errors().map((error): Finding => ({ kind: 'Other failures', ...ofError(error) }))]
}

/** The Markdown of each finding, with the headings that come before it. */
function listOf(findings: readonly Finding[], root: string): string[] {
  return KINDS.flatMap((kind) => {
    const ofKind = findings.filter((each) => each.kind === kind)
    return ofKind.map((finding, index) => {
      const { file, line, name, reason, diff } = finding
      const page = relative(root, file)
      const heading = index === 0 ? `\n### ${kind} (${ofKind.length})\n` : ''
      const subheading = ofKind[index - 1]?.file === file ? '' : `\n#### ${asCode(page)}\n\n`
      const why = reason.startsWith(`${page}:`) ? reason.slice(page.length).replace(/^:\d+:\d+: /, '') : reason
      const words = [name, why].flatMap((text) => (text ? asCode(text) : [])).join(': ')
      return `${heading}${subheading}- ${linkTo(file, line)}, ${words}\n${diff ? asFence(diff) : ''}`
    })
  })
}

function within(room: number, items: readonly string[]): string {
  let bytes = 0
  for (const [index, item] of items.entries()) {
    bytes += Buffer.byteLength(item)
    if (bytes > room) return `${items.slice(0, index).join('')}\n${items.length - index} more are in the log.\n`
  }
  return items.join('')
}

function linkTo(file: string, line: number): string {
  const {
    GITHUB_SERVER_URL: server,
    GITHUB_REPOSITORY: repository,
    GITHUB_SHA: commit,
    GITHUB_WORKSPACE: top,
  } = process.env
  if (!server || !repository || !commit || !top || !isInside(top, file)) return `Line ${line}`
  const path = relative(top, file).split('/').map(encodeURIComponent).join('/')
  // Without "plain", GitHub shows Markdown rendered, and with no lines.
  return `[Line ${line}](<${server}/${repository}/blob/${commit}/${path}?plain=1#L${line}>)`
}

/** In code, a page's text is no markup, link or mention. */
function asCode(text: string): string {
  const line = shortened(text)
  const ticks = ticksAround(line, 1)
  return `${ticks} ${line} ${ticks}`
}

function asFence(diff: string): string {
  const lines = diff.trim().split('\n').map(shortened)
  // A long output may start with many lines that are right.
  const shown =
    lines.length > MOST_DIFF_LINES
      ? [...lines.filter((line) => /^[-+]/.test(line)).slice(0, MOST_DIFF_LINES), '…']
      : lines
  const ticks = ticksAround(shown.join('\n'), 3)
  return [`${ticks}diff`, ...shown, ticks].map((line) => `  ${line}\n`).join('')
}

function shortened(text: string): string {
  const line = stripVTControlCharacters(text).replace(/\p{Cc}/gu, ' ')
  return line.length > MOST_CHARACTERS ? `${line.slice(0, MOST_CHARACTERS)}…` : line
}

function ticksAround(text: string, least: number): string {
  return '`'.repeat(Math.max(least, ...(text.match(/`+/g) ?? []).map((run) => run.length + 1)))
}

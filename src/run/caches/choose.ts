// Which tools' caches a guide may have, by what it runs and what is checked of that.
import type { CommandStep, Guide, Statement } from '../../model/guide.js'
import { hasShownOutput } from '../../model/steps.js'
import type { Fixture } from '../preparation/fixture.js'
import { scriptsIn } from './scripts.js'
import { TOOL_CACHES, type ToolCache } from './tools.js'

export interface Chosen {
  readonly tool: ToolCache
  /** Whether the guide calls the tool by name. If not, another program still may. */
  readonly isCalled: boolean
}

/** Shell text of a guide, or a file that it writes. */
interface Text {
  readonly text: string
  /** What becomes of its output. What goes into a pipe, a file or a variable is "passed on", and may be looked at later. */
  readonly output: 'seen' | 'passed on' | 'unseen'
}

const PASSES_ON = /(?<!\|)\|(?!\|)|\$\(|`|(?<!['"\w])\d?>(?!&\d|=| *\/dev\/null)/

export interface Circumstances {
  readonly hasNetwork: boolean
  /** Whether a person sees all the output, as in the preview. */
  readonly isWatched: boolean
  readonly fixture?: Fixture
}

export function cachesFor(guide: Guide, { hasNetwork, isWatched, fixture }: Circumstances): Chosen[] {
  const scriptsOf = scriptsIn(fixture)
  const texts = textsOf(guide, isWatched).flatMap((own) => [
    own,
    ...scriptsOf(own.text).map((text) => ({ text, output: own.output })),
  ])
  const all = [...texts.map(({ text }) => text), ...guide.settings.env, ...guide.env].join('\n')
  return TOOL_CACHES.flatMap((tool) => {
    if ((tool.needsNetwork && !hasNetwork) || tool.unless?.test(all)) return []
    const calls = texts.flatMap(({ text, output }) =>
      (text.match(tool.calls) ?? []).map((call) => ({ text: call, output })),
    )
    const isCalled = calls.length > 0
    // Nothing is known of how another program calls it.
    const wouldShow = isCalled ? calls.some((call) => showsCache(call, tool)) : tool.quietWith !== undefined
    return wouldShow ? [] : [{ tool, isCalled }]
  })
}

/** Whether a call would give away that the cache is warm. */
function showsCache({ text, output }: Text, { quietWith, loudWith }: ToolCache): boolean {
  if (quietWith) return output !== 'unseen' && !quietWith.test(text)
  return output === 'seen' && (loudWith?.test(text) ?? false)
}

function textsOf({ steps, checks, settings }: Guide, isWatched: boolean): Text[] {
  const command = (text: string, isSeen = false): Text => {
    if (PASSES_ON.test(text)) return { text, output: 'passed on' }
    return { text, output: isSeen ? 'seen' : 'unseen' }
  }
  return [
    ...[...settings.setups, ...checks.map(({ statement }) => statement.command)].map((text) => command(text)),
    ...steps.flatMap((step): Text[] => {
      const before = (step.before ?? []).map((each) => command(each.command))
      if (step.kind === 'upload') return [...before, { text: step.source, output: 'seen' }]
      if (step.kind !== 'command') return before
      const run = step.statements.filter(({ skipped }) => skipped === undefined)
      return [...before, ...run.map((each) => command(each.command, isWatched || isChecked(each, step)))]
    }),
  ]
}

/** Whether the statement's output is stored, shown, waited for, or must be empty. */
function isChecked(statement: Statement, step: CommandStep): boolean {
  const isStored = step.stored?.includes(step.statements.indexOf(statement)) ?? true
  const mustBeEmpty = statement.expected !== undefined && !statement.expected.isOptional
  return isStored || mustBeEmpty || hasShownOutput(statement, step) || statement.until !== undefined
}

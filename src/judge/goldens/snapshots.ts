import fs from 'node:fs'
import { fault, type Position, positionsIn, startOf, throwAny } from '../../diagnostics/diagnostic.js'
import { readText } from '../../files/text.js'
import { removeFile, writeAtomically } from '../../files/write.js'
import type { Guide, Step } from '../../model/guide.js'
import { whySkipped } from '../../model/steps.js'
import { readSnapshotFile, writeSnapshotFile } from '../../transcript/snapshot-file.js'
import { readTranscript } from '../../transcript/text.js'
import { exchangesOf, type Transcript } from '../../transcript/transcript.js'
import { suiteNames } from '../tests.js'

/** The entries of one snapshot file, by key. */
export type Snapshots = ReadonlyMap<string, string>

/** The longest string that Node can hold. */
const LARGEST_FILE = 2 ** 29 - 24

/** Vitest's key for the first snapshot of a step's test. */
export function snapshotKey(guide: Guide, step: Step): string {
  return `${[...suiteNames(guide), step.name].join(' > ')} 1`
}

/** A file that is not there has no entries, and neither has a guide with no such file. */
export function readSnapshots(path: string | undefined): Snapshots {
  if (path === undefined || !fs.existsSync(path)) return new Map()
  return readSnapshotFile(readText(path, undefined, LARGEST_FILE), path)
}

/**
 * Writes a snapshot file, unless it holds the same entries as `before`: it then keeps its own order and line ends.
 * @param kept entries that are to stay, though `content` lacks them.
 */
export function saveSnapshots(path: string, content: string, before: Snapshots, kept: Snapshots = new Map()): void {
  const entries = new Map([...readSnapshotFile(content, path), ...kept])
  const isSame = entries.size === before.size && [...entries].every(([key, text]) => before.get(key) === text)
  if (!isSame) writeAtomically(path, kept.size ? writeSnapshotFile(entries) : content)
}

export function without(snapshots: Snapshots, unwanted: Snapshots): Snapshots {
  return new Map([...snapshots].filter(([key]) => !unwanted.has(key)))
}

/** @param top the folder of snapshots, up to which emptied folders go with a file that has no entry left. */
export function removeEntries(path: string, unwanted: Snapshots, top: string): void {
  const rest = without(readSnapshots(path), unwanted)
  if (rest.size) writeAtomically(path, writeSnapshotFile(rest))
  else removeFile(path, top)
}

/** The scenario that a key of the guide `name` is for. A step with " > " in its name reads as one too. */
export function scenarioOfKey(key: string, name: string): string | null {
  return /^([^/]+?) > /.exec(key.slice(`${name} > `.length))?.[1] ?? null
}

/** The entries for scenarios that none of `guides`, which are those of one snapshot file, is in. */
export function ofOtherScenarios(snapshots: Snapshots, guides: readonly Guide[]): Snapshots {
  const used = new Set(guides.flatMap((guide) => guide.steps.map((step) => snapshotKey(guide, step))))
  const isOther = (key: string): boolean =>
    guides.every(({ name, scenario }) => key.startsWith(`${name} > `) && scenarioOfKey(key, name) !== scenario)
  return new Map([...snapshots].filter(([key]) => !used.has(key) && isOther(key)))
}

export function placeOfEntry(path: string, key: string): Position {
  const text = readText(path, undefined, LARGEST_FILE)
  return positionsIn(path, text)(Math.max(0, text.indexOf(`exports[\`${key}`)))
}

/** What is stored for each step, in their order. */
export function transcriptsIn(snapshots: Snapshots, guide: Guide): (Transcript | undefined)[] {
  return guide.steps.map((step) => {
    const text = snapshots.get(snapshotKey(guide, step))
    return ofSkipped(step) ?? (text === undefined ? undefined : readTranscript(text))
  })
}

/** A step that runs nothing has no test that could record it, and needs none. */
export function ofSkipped(step: Step): Transcript | undefined {
  if (step.kind !== 'command' || whySkipped(step) === undefined) return undefined
  return { kind: 'command', exchanges: step.statements.map(({ command }) => ({ command, output: '', exitCode: 0 })) }
}

/** Whether a transcript is a recording of the step as it now stands, with all that its page needs. */
export function fits(step: Step, transcript: Transcript): boolean {
  if (step.kind === 'upload')
    return (
      transcript.kind === 'upload' &&
      transcript.target === step.target &&
      (!step.recordsBefore || transcript.before !== undefined)
    )
  if (step.kind !== transcript.kind) return false
  const commands = step.kind === 'command' ? step.statements.map(({ command }) => command) : ['']
  const recorded = exchangesOf(transcript)
  return recorded.length === commands.length && recorded.every(({ command }, index) => command === commands[index])
}

/** The stored transcript of each step. One that is missing or out of date is a fault. */
export function storedTranscripts(guide: Guide): Transcript[] {
  const transcripts = transcriptsIn(readSnapshots(guide.snapshotFile), guide)
  if (transcripts.length && transcripts.every((transcript) => transcript === undefined))
    throw fault(
      'no-snapshot',
      startOf(guide.prose.file),
      `guide "${guide.name}" has no snapshots. Record them with "vitest run".`,
    )
  throwAny(
    guide.steps.flatMap((step, index) => {
      const transcript = transcripts[index]
      if (transcript && fits(step, transcript)) return []
      const problem = transcript ? 'has changed since its snapshot was taken' : 'has no snapshot'
      return {
        code: 'no-snapshot',
        at: step.shownAt ?? step.at,
        message: `step "${step.name}" ${problem}. Record it with "vitest run -u".`,
      }
    }),
  )
  return transcripts as Transcript[]
}

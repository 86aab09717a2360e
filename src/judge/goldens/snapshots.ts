import fs from 'node:fs'
import { basename, join } from 'node:path'
import { fault, startOf, throwAny } from '../../files/diagnostic.js'
import { readText } from '../../files/text.js'
import type { Guide, Step } from '../../model/guide.js'
import type { Project } from '../../model/project.js'
import { readSnapshotFile } from '../../transcript/snapshot-file.js'
import { readTranscript } from '../../transcript/text.js'
import { exchangesOf, type Transcript } from '../../transcript/transcript.js'

/** The entries of one snapshot file, by key. */
export type Snapshots = ReadonlyMap<string, string>

/** The longest string that Node can hold. */
const LARGEST_FILE = 2 ** 29 - 24

export function snapshotPath({ snapshots }: Project, { dir, language }: Pick<Guide, 'dir' | 'language'>): string {
  return join(snapshots, basename(dir), `${language}.snap`)
}

export function suiteNames({ name, scenario }: Guide): string[] {
  return scenario === null ? [name] : [name, scenario]
}

/** Vitest's key for the first snapshot of a step's test. */
export function snapshotKey(guide: Guide, step: Step): string {
  return `${[...suiteNames(guide), step.name].join(' > ')} 1`
}

export function readSnapshots(path: string): Snapshots {
  return fs.existsSync(path) ? readSnapshotFile(readText(path, undefined, LARGEST_FILE), path) : new Map()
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
export function storedTranscripts(guide: Guide, snapshots: Snapshots): Transcript[] {
  const texts = guide.steps.map((step) => snapshots.get(snapshotKey(guide, step)))
  if (texts.length && texts.every((text) => text === undefined))
    throw fault(startOf(guide.prose.file), `guide "${guide.name}" has no snapshots. Record them with "vitest run".`)
  const transcripts = texts.map((text) => (text === undefined ? undefined : readTranscript(text)))
  throwAny(
    guide.steps.flatMap((step, index) => {
      const transcript = transcripts[index]
      if (transcript && fits(step, transcript)) return []
      const problem = transcript ? 'has changed since its snapshot was taken' : 'has no snapshot'
      return { at: step.shownAt ?? step.at, message: `step "${step.name}" ${problem}. Record it with "vitest run -u".` }
    }),
  )
  return transcripts as Transcript[]
}

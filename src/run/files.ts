// What steps do to files on a machine.
import { isUtf8 } from 'node:buffer'
import { type Diagnostic, GuideError } from '../diagnostics/diagnostic.js'
import { LIMITS, mebibytes } from '../files/limits.js'
import { textIn } from '../files/text.js'
import { absoluteTarget, type FileWrite, type Machine, MachineError, type Place } from '../machine/machine.js'
import type { Guide, Statement, UploadStep } from '../model/guide.js'
import { applyEdit } from '../page/edits/apply.js'
import type { Transcript } from '../transcript/transcript.js'
import { fillIn, type Variables } from './environment.js'
import { blaming } from './machines.js'
import type { Terminals } from './terminals.js'

/** Where a shell stands, and what it is a shell of. */
export interface Folder {
  readonly terminals: Terminals
  readonly terminal: string
  readonly place: Place
}

const [ABSENT, NOT_A_FILE] = [3, 4]
const READ = `[[ -e $1 || -L $1 ]] || exit ${ABSENT}; [[ -f $1 ]] || exit ${NOT_A_FILE}; head -c "$2" -- "$1"`

export async function upload(step: UploadStep, guide: Guide, folder: Folder): Promise<Transcript & { kind: 'upload' }> {
  const { terminals, terminal, place } = folder
  const { target, edit, at } = step
  const machine = await terminals.machines.of(terminal)
  const write = fileWriteOf(step, guide, terminals.variables)
  const done = { kind: 'upload', target } as const
  if (step.isFragment && (await exists(write.target, machine, place))) {
    const whyUnwritten = `it shows only a part of ${target}, and so does not replace it: say where it goes, with edit`
    return { ...done, whyUnwritten }
  }
  if (!edit) {
    const before = await blaming(at, () => machine.writeFile(write, place), `cannot upload to ${target}: `)
    return { ...done, before: step.recordsBefore ? ((before && textIn(before)) ?? '') : undefined }
  }

  const text = await blaming(at, () => textOf(write.target, machine, place), `cannot read ${target}: `)
  const edited = applyEdit(edit, step.source.split('\n'), { name: target, text })
  if (edited.kind === 'failed') {
    const misfit: Diagnostic = {
      code: edited.lacksFile ? 'missing-file' : 'mismatch',
      at: step.lines?.[edited.line ?? -1]?.at ?? at,
      message: terminals.redact(edited.message),
      detail: edited.detail && terminals.redact(edited.detail),
    }
    // As with output that differs, later steps have all that they need.
    if (edit.kind === 'check') return { ...done, misfit }
    throw new GuideError([misfit])
  }
  const content = Buffer.from(edited.text)
  if (edit.kind !== 'check')
    await blaming(at, () => machine.writeFile({ ...write, content }, place), `cannot edit ${target}: `)
  return done
}

/** Makes the file that a `cat` is about to print. @returns whether that was needed. */
export async function makeFileFor(
  { makesFile, at }: Statement,
  { terminals, terminal, place }: Folder,
): Promise<boolean> {
  const { target, source, evenIfPresent } = makesFile!
  const machine = await terminals.machines.of(terminal)
  if (!evenIfPresent && (await exists(target, machine, place))) return false
  const write = { target, content: Buffer.from(`${source}\n`), readsBefore: false }
  await blaming(at, () => machine.writeFile(write, place), `cannot make ${target}: `)
  return true
}

async function exists(target: string, machine: Machine, place: Place): Promise<boolean> {
  return (await machine.exec(READ, [absoluteTarget(target, place), '0'])).exitCode !== ABSENT
}

async function textOf(target: string, machine: Machine, place: Place): Promise<string | undefined> {
  const { exitCode, stdout, stderr } = await machine.exec(READ, [
    absoluteTarget(target, place),
    String(LIMITS.uploadBytes + 1),
  ])
  if (exitCode === ABSENT) return undefined
  if (exitCode)
    throw new MachineError(`${exitCode === NOT_A_FILE ? 'it is not a regular file' : stderr.trim()}. Check its name.`)
  if (stdout.length > LIMITS.uploadBytes)
    throw new MachineError(`it is over the limit of ${mebibytes(LIMITS.uploadBytes)}. Change it with before.`)
  if (!isUtf8(stdout)) throw new MachineError('it is not text in UTF-8. Change it with before.')
  return stdout.toString()
}

/** What an upload writes, with the presteps' values in it. */
function fileWriteOf(step: UploadStep, guide: Guide, variables: Variables): FileWrite {
  const fill = (text: string): string => fillIn(text, guide.delims, variables)
  const bytes = step.bytes === undefined ? Buffer.from(`${step.source}\n`) : Buffer.from(step.bytes, 'base64')
  // Latin-1 gives each byte a character of its own, so all that is not a template comes through unchanged.
  const latin1 = (text: string): string => Buffer.from(text).toString('latin1')
  const values = Object.fromEntries(Object.entries(variables).map(([name, value]) => [name, latin1(value)]))
  const content = Buffer.from(
    fillIn(bytes.toString('latin1'), [latin1(guide.delims[0]), latin1(guide.delims[1])], values),
    'latin1',
  )
  return { target: fill(step.target), content, mode: step.mode, readsBefore: step.recordsBefore }
}

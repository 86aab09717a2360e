import type { FileWrite } from '../machine/machine.js'
import type { Guide, UploadStep } from '../model/guide.js'
import { fillIn, type Variables } from './environment.js'

/** What an upload writes, with the presteps' values in it. */
export function fileWriteOf(step: UploadStep, guide: Guide, variables: Variables): FileWrite {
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

// Verdicts on steps that make, change or show files.
import type { Guide, Step } from '../../model/guide.js'
import { checkedByPage } from '../../page/check.js'
import { exchangesOf, type Transcript } from '../../transcript/transcript.js'
import type { Checked, Fail, Skip } from '../../transcript/verdict.js'

/** There is none for a step that has done to its file what it was to do. */
export function verdictOnFile(step: Step, transcript: Transcript, { settings }: Guide): Fail | Skip | undefined {
  if (transcript.kind !== 'upload') return undefined
  const { misfit, whyUnwritten } = transcript
  if (misfit) return { kind: 'fail', faults: [misfit] }
  if (whyUnwritten === undefined) return undefined
  if (!settings.strict) return { kind: 'skip', reason: whyUnwritten }
  const message = `this block was not used, which strict forbids: ${whyUnwritten}.`
  return { kind: 'fail', faults: [{ code: 'unread-block', at: step.at, message }] }
}

/**
 * What a step has checked of its page. Output that a file was made from cannot but fit.
 * @param transcript without it, each file that may have been made is taken to have been.
 */
export function checkedIn(step: Step, transcript?: Transcript): Checked {
  if (step.kind !== 'command') return checkedByPage(step)
  const isMade = step.statements.map(({ makesFile }, index) =>
    transcript ? exchangesOf(transcript)[index]?.madeFile : makesFile,
  )
  if (!isMade.some(Boolean)) return checkedByPage(step)
  const statements = step.statements.filter((_, index) => !isMade[index])
  const rest = { ...step, statements, sharedOutput: isMade.at(-1) ? undefined : step.sharedOutput }
  return checkedByPage(rest) === 'output' ? 'output' : 'file'
}

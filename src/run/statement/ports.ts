import type { Guide } from '../../model/guide.js'
import { containersOf } from '../machines.js'

const PORT_IS_TAKEN = /address already in use|\bEADDRINUSE\b/i

/** Advice for a failure on a port that is taken, when the guide shares this computer's ports with other guides. */
export function portAdvice(output: string, guide: Guide): string | undefined {
  const hasOwnPorts = containersOf(guide).length > 0 || guide.settings.sandbox?.network === false
  if (hasOwnPorts || !PORT_IS_TAKEN.test(output.slice(-10_000))) return undefined
  return 'Its port is taken, and guides run at the same time. If another guide has it, use "--maxWorkers 1", or "sandbox: true", which gives each its own ports.'
}

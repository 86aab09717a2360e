import { GuideError } from '../../diagnostics/diagnostic.js'
import { shellQuote } from '../../bash/quote.js'
import { MachineError } from '../../machine/machine.js'
import type { Guide } from '../../model/guide.js'
import type { Project } from '../../model/project.js'
import { Shell } from '../../shell/shell.js'
import { Machines } from '../machines.js'
import { outputOf } from './setup.js'

/**
 * Why a guide is to be skipped, if it is. It looks on machines of its own, so that no prestep need run first, and in a
 * shell, since only that has the `PATH` which the steps will have.
 */
export async function unmetRequirement(guide: Guide, project: Project): Promise<string | undefined> {
  let missing = [...new Set(guide.settings.requires)]
  if (!missing.length) return undefined
  const machines = new Machines(guide, project, {})
  try {
    for (const machine of (await machines.distinct()).values())
      if (missing.length) missing = await missingIn(await Shell.open(machine), missing)
  } catch (error) {
    // A machine that does not start is no reason to skip. The run meets the same fault, and reports it.
    if (error instanceof GuideError || error instanceof MachineError) return undefined
    throw error
  } finally {
    await machines.stop()
  }
  if (!missing.length) return undefined
  return `it requires ${missing.join(', ')}, which ${missing.length > 1 ? 'are' : 'is'} not on the guide's PATH`
}

async function missingIn(shell: Shell, programs: readonly string[]): Promise<string[]> {
  const names = programs.map(shellQuote).join(' ')
  const output = await outputOf(
    shell,
    `for name in ${names}; do command -v -- "$name" >/dev/null || printf '%s\\n' "$name"; done`,
  )
  return output.split('\n').filter(Boolean)
}

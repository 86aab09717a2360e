// Shell text that no reader sees: `setup`, `teardown`, and our own questions to a shell.
import { fault, type Position, startOf } from '../../diagnostics/diagnostic.js'
import { MachineError } from '../../machine/machine.js'
import type { Guide, Statement } from '../../model/guide.js'
import type { Project } from '../../model/project.js'
import type { Wording } from '../../model/wording.js'
import { splitAll } from '../../bash/split.js'
import type { AnyShell } from '../statement/attempt.js'
import { runStatement } from '../statement/statement.js'
import { originOf } from '../../read/config-place.js'

export type Stage = 'setup' | 'teardown'

/** A guide's own limit may be set for commands that are much quicker than these. */
const LEAST_MILLISECONDS = 5000
const QUESTION_MILLISECONDS = 60_000
/** Each line of an answer is marked, since a background job may print between them. */
const ENCODE = `command -p base64 | command -p fold -w 76 | while IFS= builtin read -r line; do builtin printf '@@%s@@\\n' "$line"; done`
const ENCODED_LINE = /@@([A-Za-z0-9+/=]+)@@/g

export function stageWording(wording: Wording): Wording {
  return {
    ...wording,
    giveInput: 'Give it a flag that makes it not ask.',
    raiseTimeout: "Raise the guide's timeout, or end it with & if it is a server.",
    allowExitCode: 'end it with "|| true"',
  }
}

/** The statements of each text. A text that is not whole is a fault, so that no part of it runs. */
export async function statementsOf(stage: Stage, guide: Guide, project: Project): Promise<Statement[][]> {
  const texts = stage === 'setup' ? guide.settings.setups : guide.settings.teardowns
  const at = startOf(guide.prose.file)
  const timeout = Math.max(guide.timeout, LEAST_MILLISECONDS)
  return (await splitAll(texts)).map((split, index) => {
    if (!Array.isArray(split)) {
      const origin = originOf(stage, texts[index]!, project, guide)
      throw fault(
        'shell-syntax',
        origin.at,
        `${stage} has bad shell syntax in its line ${split.line + 1}: ${split.problem}. Mend ${origin.option} as you would for bash.`,
      )
    }
    return split.map(({ command, negated }) => plainStatement(negated ? `! ${command}` : command, timeout, at))
  })
}

/** Runs commands of ours in a subshell, and gives exactly what they print. */
export async function outputOf(shell: AnyShell, commands: string, signal?: AbortSignal): Promise<string> {
  const output = await runOwn(shell, `{ (${commands}) | ${ENCODE}; } >/dev/tty 2>/dev/null`, signal)
  const encoded = [...output.matchAll(ENCODED_LINE)].map(([, line]) => line).join('')
  return Buffer.from(encoded, 'base64').toString()
}

/** Runs a command of ours in the shell itself, and keeps it out of the shell's history. */
export async function runOwn(shell: AnyShell, command: string, signal?: AbortSignal): Promise<string> {
  const result = await runStatement(
    shell,
    plainStatement(command, QUESTION_MILLISECONDS, startOf('')),
    undefined,
    signal,
  )
  shell.forgetHistory?.()
  if (result.kind === 'done' && !result.exitCode) return result.output
  throw new MachineError('the shell does not answer as bash does. It needs coreutils, and its builtins as they are.')
}

function plainStatement(command: string, timeout: number, at: Position): Statement {
  const rules = { sanitisers: [], comparators: [], unstableLineOrder: false }
  return { ...rules, command, negated: false, exitCodes: [0], timeout, at }
}

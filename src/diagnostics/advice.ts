// Messages advise commands such as "vitest run -u". A project that has guides.config.mjs has another command for that.

/** It is in the environment, so that Vitest's workers know it too. */
const VARIABLE = 'VITEST_GUIDES_RUN'

export function adviseRunningWith(command: string): void {
  process.env[VARIABLE] = command
}

/** The message with the user's own command. Only what follows "with" or "run" is advice: a step may have such a name. */
export function withOwnCommand(message: string): string {
  const command = process.env[VARIABLE]
  return command ? message.replace(/(?<=\b(?:with|[Rr]un) (?:"|<code>))vitest(?: run)?(?=[ "])/g, command) : message
}

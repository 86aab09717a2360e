import type { Refusal } from './write.js'

const LONGEST = 60

const EXPLANATIONS: Record<Refusal['reason'], (line: string) => string> = {
  'removes-command': (line) =>
    `${line} looks like a command, and was not printed. If it is one, start it with the same prompt as the others. If it is old output, remove it.`,
  'removes-comment': (line) =>
    `${line} looks like a comment, and was not printed. If it is one, move it below the output. If it is old output, remove it.`,
  'removes-check': (line) =>
    `${line} was not printed, and no line clearly takes its place, so the check would be lost. Write the line to check for, or remove it.`,
  'removes-wildcard': (line) =>
    `${line} does not fit, and it is not clear what its wildcard now stands for. Edit the line, or remove it to record the output as it is.`,
  'writes-prompt': (line) =>
    `the printed line ${line} would be read back as a prompt. Change the command so that it does not print that, or cover the line with a wildcard.`,
  'writes-comment': (line) =>
    `the printed line ${line} would be read back as a comment, and with a wildcard above it nothing would check it. Write the line with a wildcard in place of its "#".`,
  'writes-failure': () =>
    'the command failed, and the page shows no failure. Mend the command, or give it the files that it needs. If it is meant to fail, add exit= and its code after the language.',
  'does-not-fit': () => 'no way of writing the output was found that fits it. Edit the lines by hand.',
}

/** Why `-u` writes nothing for a statement, and what to do. */
export function explain({ reason, text }: Refusal): string {
  const line = text.trim()
  return EXPLANATIONS[reason](`"${line.length > LONGEST ? `${line.slice(0, LONGEST)}…` : line}"`)
}

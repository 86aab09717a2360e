import { quoted } from '../../transcript/excerpt.js'
import type { Refusal } from './write.js'

const EXPLANATIONS: Record<Exclude<Refusal['reason'], 'unwritable'>, (line: string, naming: string) => string> = {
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
  'writes-lack': () =>
    'the output says that a file or a program is missing, and the page does not. Give the command what it needs. If the page means to show this error, write it by hand.',
  conflict: (line) => `the block holds ${line}, the mark of a merge conflict. Settle the conflict.`,
  swallowed: (line) =>
    `${line} looks like a fence, and was not printed, so the block seems to have swallowed its end. Close the block where its output ends.`,
  'never-closed': () => 'the fence is never closed, so the rest of the page counts as output. Close it.',
  'in-a-gap': (_, naming) =>
    `lines are missing, and an earlier block was skipped or has failed. Mend that block, or give this one its files. If the lines are really gone, run "${naming}".`,
  'removes-paragraph': (line, naming) =>
    `the paragraph ${line} was not printed, nor anything like it. If it is prose, move it out of the fence. If it is old output, run "${naming}".`,
  'removes-note': (line, naming) =>
    `${line} was not printed, and its note would go with it. Move the note, or to let it go, run "${naming}".`,
  'known-failure': (_, naming) => `the block is a known failure. If the new output is right, run "${naming}".`,
  'does-not-fit': () => 'no way of writing the output was found that fits it. Edit the lines by hand.',
}

/**
 * Why `-u` writes nothing for a statement, and what to do.
 * @param block the path and line by which Vitest knows its block.
 */
export function explain({ reason, text }: Refusal, block: string): string {
  if (reason === 'unwritable') return text
  return EXPLANATIONS[reason](quoted(text.trim()), `vitest run ${block} -u`)
}

/** Whether the user can overrule it, by naming the block. */
export function isDoubt({ reason }: Refusal): boolean {
  return ['in-a-gap', 'removes-paragraph', 'removes-note', 'known-failure'].includes(reason)
}

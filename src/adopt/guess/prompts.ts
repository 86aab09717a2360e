// Learns the prompts that are not built in.
import { SHELL_LANGUAGES } from '../../model/options/page-style.js'
import type { Block } from '../../page/markups/markup.js'
import { languageOf, mayHoldCommands } from '../../page/meaning/form.js'
import { COMMON_PROGRAMS, programOf } from '../../page/meaning/programs.js'
import { firstLineOf, isCommentOrBlank, promptOf, unlistedPromptOf } from '../../page/session/prompts.js'
import { STANDARD_PROGRAMS } from './survey.js'

/** A line that seems to start with a prompt. */
interface Use {
  readonly prompt: string
  readonly program: string
  readonly block: Block
}

/** @param isOwn whether a program is the one that the docs are about. */
export function guessPrompts(all: readonly Block[], isOwn: (name: string) => boolean): string[] {
  const blocks = all.filter((block) => mayHoldCommands(languageOf(block)))
  const programs = new Set([...COMMON_PROGRAMS, ...blocks.flatMap(programsAfterKnownPrompts)])
  const isKnown = ({ program }: Use): boolean =>
    programs.has(program) || STANDARD_PROGRAMS.test(program) || isOwn(program)

  const firsts = blocks.flatMap((block) => useIn(firstLineOf(block), block) ?? []).filter(hasOutputAtMargin)
  const learnt = [...new Set(firsts.map(({ prompt }) => prompt))].filter((prompt) => {
    const uses = firsts.filter((use) => use.prompt === prompt)
    if (prompt.endsWith('$ ') || uses.some(({ block }) => SHELL_LANGUAGES.includes(languageOf(block)))) return true
    // Quotations, npm's output and the sessions of other programs all start with `>`.
    const isRepeated = (use: Use): boolean =>
      !prompt.endsWith('> ') && uses.some((other) => other !== use && other.program === use.program)
    return 2 * uses.filter((use) => isKnown(use) || isRepeated(use)).length >= uses.length
  })

  // Further down in a session, the prompt may name another folder, or have slipped by a space.
  const later = blocks.flatMap((block) => {
    const first = promptOf(firstLineOf(block), learnt)?.text
    const isLikeFirst = (use: Use): boolean =>
      /^ ?\W+$/.test(use.prompt) ? use.prompt === ` ${first}` && isKnown(use) : startOf(use.prompt) === startOf(first!)
    return first === undefined ? [] : block.lines.flatMap((line) => useIn(line, block) ?? []).filter(isLikeFirst)
  })
  // The first that fits a line counts, so one that starts with another goes before it.
  return [...new Set([...learnt, ...later.map(({ prompt }) => prompt)])].sort((a, b) => b.length - a.length)
}

function useIn(line: string, block: Block): Use | undefined {
  const prompt = unlistedPromptOf(line)
  return prompt === undefined
    ? undefined
    : { prompt, block, program: programOf({ command: line.slice(prompt.length) }) }
}

/** Output that is indented along with its prompt would be compared with that indentation. */
function hasOutputAtMargin({ prompt, block }: Use): boolean {
  const output = block.lines.filter((line) => !isCommentOrBlank(line) && !line.startsWith(prompt))
  return !/^\s/.test(prompt) || !output.length || output.some((line) => /^\S/.test(line))
}

/** The part of a prompt that stays when the folder changes. */
function startOf(prompt: string): string {
  return /^(?:\(.*?\) ?)*(\[?[\w.@-]*.?)/.exec(prompt)![1]!
}

function programsAfterKnownPrompts({ lines }: Block): string[] {
  return lines.flatMap((line) => {
    const prompt = promptOf(line, [])
    return prompt ? programOf({ command: line.slice(prompt.text.length) }) : []
  })
}

// Guesses the words with which the docs introduce output and files.
import { escapeRegExp } from '../../files/text.js'
import type { FileWay } from '../../model/options/block-rules.js'
import { fileOpenedBy, filePrintedBy } from '../../page/meaning/files.js'
import { fileNamedBy, unmarked } from '../../page/meaning/titles.js'
import { showsOutput } from '../../page/session/statements.js'
import { hasFragments } from './fragments.js'
import { isPlain, isShell, type Seen } from './survey.js'

const OUTPUT_PHRASES = [
  ...['will output', 'will print', 'will give', 'will produce', 'will return', 'will see', 'will show', 'should see'],
  ...['should print', 'should output', 'should get', 'outputs', 'prints', 'produces', 'yields', 'gives', 'results in'],
  ...[
    'output is',
    'output should',
    'output will',
    'output looks',
    'following output',
    'expected output',
    'example output',
  ],
]
const ONLY_A_LABEL = /^\W*(output|result)\W*$/i
const NO_TEXT = /^$/
const LONGEST_INTRODUCTION = 160
/** The share of a pattern's matches that must look right. */
const TRUSTED = 0.8
const MOST_FILE_PATTERNS = 4

const FILE_NAME = /^[`*"']*((?:[\w.-]+\/)*[\w-][\w.-]*\.[A-Za-z]\w*|[A-Z][a-z]+file)[`*"']*([:,.]?)$/
const MAKES_A_FILE = /\b(given|save|create|write|put|named|called|contents?|containing|sample|example)\b/i
const CHANGES_A_FILE = /\b(add|append|update|change|edit|modify|replace|remove|now|generat\w+)\b/i

/** The blocks that could be the output of the one before. */
export function afterCommands(pages: readonly (readonly Seen[])[]): Seen[] {
  return pages.flatMap((page) =>
    page.filter((each, index) => index > 0 && showsNoOutput(page[index - 1]!) && !each.hasPrompt),
  )
}

export function guessOutput(pages: readonly (readonly Seen[])[]): RegExp[] {
  const following = afterCommands(pages).filter(({ language }) => language !== 'output')
  const matching = (pattern: RegExp): Seen[] => following.filter(({ block }) => pattern.test(block.textBefore.trim()))
  const isIntroduced = ({ block, statements }: Seen): boolean =>
    !statements.length && block.textBefore.trim().length <= LONGEST_INTRODUCTION && !/^#/m.test(block.textBefore)
  const phrases = OUTPUT_PHRASES.filter((phrase) => {
    const matched = matching(new RegExp(`\\b${phrase}\\b`, 'i'))
    return matched.length > 0 && matched.filter(isIntroduced).length >= TRUSTED * matched.length
  })
  const patterns = phrases.length ? [new RegExp(`\\b(${phrases.join('|')})\\b`, 'i')] : []
  if (matching(ONLY_A_LABEL).length) patterns.push(ONLY_A_LABEL)
  // With no words to go by, one block that is something else is too many: -u would write over it.
  const adjacent = matching(NO_TEXT)
  const isBare = (each: Seen): boolean =>
    !each.statements.length && !each.block.title && (isPlain(each) || isShell(each))
  if (adjacent.length && adjacent.every(isBare)) patterns.push(NO_TEXT)
  return patterns
}

function showsNoOutput({ statements }: Seen): boolean {
  return statements.length > 0 && !statements.some(showsOutput)
}

/** Whether a page opens a file in an editor, and then shows what is in it. */
export function usesEditors(pages: readonly (readonly Seen[])[]): boolean {
  return pages.some((page) =>
    page.some(({ statements }, index) =>
      statements.some(({ command }, at) => {
        const file = fileOpenedBy(command)
        const next = statements[at + 1] ?? page[index + 1]?.statements[0]
        if (file === undefined) return false
        if (next && filePrintedBy(next.command) === file) return true
        const block = page[index + 1]
        return (
          at === statements.length - 1 &&
          block !== undefined &&
          !block.hasPrompt &&
          !hasFragments([{ block: block.block, target: file }])
        )
      }),
    ),
  )
}

/** Whether some of the blocks that these ways would save are only parts of their files. */
export function savesFragments(page: readonly Seen[], ways: readonly FileWay[]): boolean {
  const files = page.flatMap(({ block, hasPrompt }, index) => {
    const targets = (hasPrompt ? [] : ways).map((way) => {
      if (way === 'titles') return fileNamedBy(block)?.target
      if (way === 'editors') return fileOpenedBy(page[index - 1]?.statements.at(-1)?.command ?? '')
      return typeof way === 'string' ? undefined : way.exec(block.textBefore.trim())?.[1]
    })
    const target = targets.find(Boolean)
    return target ? { block, target: unmarked(target) } : []
  })
  return hasFragments(files)
}

/** A block is taken for a file only where some command on its page goes on to use such a file. */
export function guessFiles(pages: readonly (readonly Seen[])[]): FileWay[] {
  let usedTitles = 0
  const counts = new Map<string, number>()
  for (const page of pages) {
    const words = new Set(
      page.flatMap(({ statements }) => statements.flatMap(({ command }) => command.split(/[\s<>'"=]+(?:\.\/)?/))),
    )
    for (const { block } of page.filter(({ hasPrompt }) => !hasPrompt)) {
      if (words.has(fileNamedBy(block)?.target ?? '\n')) usedTitles++
      const source = introductionOf(block.textBefore, words)
      if (source) counts.set(source, (counts.get(source) ?? 0) + 1)
    }
  }
  const all = pages.flat()
  const isTrusted = (pattern: RegExp): boolean => {
    const captured = all.flatMap(({ block }) => pattern.exec(block.textBefore.trim())?.[1] ?? [])
    return captured.filter((name) => FILE_NAME.test(name)).length >= TRUSTED * captured.length
  }
  const commonest = [...counts].sort(([, a], [, b]) => b - a).slice(0, MOST_FILE_PATTERNS)
  const trusted = commonest.filter(([source]) => isTrusted(new RegExp(source)))
  const introduced = trusted.reduce((sum, [, count]) => sum + count, 0)
  return usedTitles > 0 && usedTitles >= introduced ? ['titles'] : trusted.map(([source]) => new RegExp(source))
}

/** A pattern for the last line before a block, if that line presents the block as one of the files `used`. */
function introductionOf(text: string, used: ReadonlySet<string>): string | undefined {
  const line = text.trim().split('\n').at(-1)!
  if (line.length > LONGEST_INTRODUCTION || CHANGES_A_FILE.test(line)) return undefined
  const words = line.split(' ')
  const index = words.findLastIndex((word) => used.has(FILE_NAME.exec(word)?.[1] ?? '\n'))
  if (index < 0 || (words.length > 1 && !MAKES_A_FILE.test(line)) || words.length - index > 5) return undefined
  const before = escapeRegExp(words.slice(Math.max(0, index - 2), index).join(' '))
  const after = escapeRegExp([FILE_NAME.exec(words[index]!)![2], ...words.slice(index + 1)].join(' '))
  return before ? `${before} (\\S+)${after}$` : `(?:^|\\n)([^\\s:(]+\\.[^\\s:)]+)${after}$`
}

// Guesses which blocks are files.
import { escapeRegExp } from '../../files/text.js'
import type { BlockConditions, BlockRule, FileWay } from '../../model/options/block-rules.js'
import { fileOpenedBy, filePrintedBy, staysInside } from '../../page/meaning/files.js'
import type { Commands } from '../../page/meaning/items.js'
import { fileNamedBy, unmarked } from '../../page/meaning/titles.js'
import { gapsIn } from '../../page/session/lines.js'
import { type BlockStatement, hasPrompt, showsOutput } from '../../page/session/statements.js'
import { isUsedBy, parsed } from '../../bash/calls.js'
import { hasFragments } from './fragments.js'
import { hasCommands, LONGEST_INTRODUCTION, type ReadBlock, rulesFor } from './reading.js'
import type { Seen } from './survey.js'

/** The share of a pattern's matches that must look right. */
const TRUSTED = 0.8
const MOST_FILE_PATTERNS = 4

const FILE_NAME = /^[`*"']*((?:[\w.-]+\/)*[\w-][\w.-]*\.[A-Za-z]\w*|[A-Z][a-z]+file)[`*"']*([:,.]?)$/
const NAME_ALONE = /(?:^|\n)(\*\*|`)([\w./-]+)\1:?$/
const SOURCE_AT_END = /([\w./-]+\.(?:go|rs))`?:$/
const RUNS_PROJECT = /^(?:npx |(?:npm|pnpm|yarn) (?:run|test)|(?:go|cargo) (?:run|build|test)|make\b)/
const MAKES_A_FILE = /\b(given|save|create|write|put|named|called|contents?|containing|sample|example)\b/i
const CHANGES_A_FILE = /\b(add|append|update|change|edit|modify|replace|remove|now|generat\w+)\b/i

/** The file that a statement prints, if the page shows all of it. */
export function fileShownBy(statement: BlockStatement, { statements, output }: Commands): string | undefined {
  const file = filePrintedBy(statement.command)
  const lines = showsOutput(statement) ? statement.shown!.lines : statements.length === 1 ? output?.lines : undefined
  return file && lines && staysInside(file) && !gapsIn({ lines }) && !lines[0]?.startsWith('cat: ') ? file : undefined
}

/** Whether a guide shows a file by `cat`, with no earlier step that could have made it, and goes on to use it. */
export function showsFilesByCat(guide: readonly ReadBlock[]): boolean {
  const saved = guide.flatMap(({ role }) => (typeof role === 'object' && role.role === 'file' ? role.target : []))
  const steps = guide
    .filter(hasCommands)
    .flatMap(({ role }) => role.statements.map((each) => ({ ...each, file: fileShownBy(each, role) })))
  return steps.some(({ file }, index) => {
    if (file === undefined || saved.includes(file)) return false
    const uses = ({ command }: BlockStatement): boolean => command.includes(file) && isUsedBy(parsed(command), file)
    return !steps.slice(0, index).some(({ command }) => command.includes(file)) && steps.slice(index + 1).some(uses)
  })
}

/** A shell fence that has a file's name is that file, and would otherwise run. One that is only a part of it is skipped. */
export function rulesForTitledScripts(all: readonly ReadBlock[]): BlockRule[] {
  const targetOf = ({ block }: ReadBlock): string | undefined => {
    const { target, heading } = fileNamedBy(block) ?? {}
    // A first comment may as well name the file that the commands are about.
    return heading === 0 || target?.endsWith('.sh') ? target : undefined
  }
  const titled = all.filter((each) => hasCommands(each) && !hasPrompt(each.role.statements[0]) && targetOf(each))
  const isWhole = (each: ReadBlock): boolean => {
    const target = targetOf(each)!
    const namesakes = titled.filter((other) => other.page === each.page && targetOf(other) === target)
    return (
      staysInside(target) && !target.includes('$') && !hasFragments(namesakes.map(({ block }) => ({ block, target })))
    )
  }
  const rulesOf = (some: readonly ReadBlock[], sets: Omit<BlockRule, 'when'>): BlockRule[] => {
    const choicesFor = ({ block }: ReadBlock): BlockConditions[] => [
      block.title ? { title: block.title } : { content: block.lines[0]! },
    ]
    return rulesFor(
      some,
      all.filter((each) => !some.includes(each)),
      choicesFor,
      sets,
    )
  }
  const whole = titled.filter(isWhole)
  return [
    ...[...new Set(whole.map(targetOf))].flatMap((file) =>
      rulesOf(
        whole.filter((each) => targetOf(each) === file),
        { file },
      ),
    ),
    ...rulesOf(
      titled.filter((each) => !isWhole(each)),
      { skip: true },
    ),
  ]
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
    // A tool that builds a project reads its files without being told their names.
    if (page.some(({ statements }) => statements.some(({ command }) => RUNS_PROJECT.test(command))))
      for (const { block } of page) {
        const text = block.textBefore.trim()
        words.add(NAME_ALONE.exec(text)?.[2] ?? '')
        if (/^(go|rust)$/.test(block.language)) words.add(SOURCE_AT_END.exec(text)?.[1] ?? '')
      }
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
  // A tool may find a file by itself, so these words are enough.
  const isCalled = (at: number): boolean => /\bfile (?:called|named)$/.test(words.slice(0, at).join(' '))
  const index = words.findLastIndex(
    (word, at) => used.has(FILE_NAME.exec(word)?.[1] ?? '\n') || (FILE_NAME.test(word) && isCalled(at)),
  )
  if (index < 0 || (words.length > 1 && !MAKES_A_FILE.test(line)) || words.length - index > 5) return undefined
  const before = escapeRegExp(words.slice(Math.max(0, index - 2), index).join(' '))
  const after = escapeRegExp([FILE_NAME.exec(words[index]!)![2], ...words.slice(index + 1)].join(' '))
  return before ? `${before} (\\S+)${after}$` : `(?:^|\\n)([^\\s:(]+\\.[^\\s:)]+)${after}$`
}

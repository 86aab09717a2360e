// Decides which blocks a test of the docs leaves out. Only what the pages have goes into the config.
import { scriptLines } from '../../bash/script-lines.js'
import type { BlockRule } from '../../model/options/block-rules.js'
import { fileOpenedBy } from '../../page/meaning/files.js'
import { formOf } from '../../page/meaning/form.js'
import { commandsOf } from '../../page/meaning/rules/matching.js'
import { type BlockStatement, showsOutput } from '../../page/session/statements.js'
import { isUsedBy, type Parsed, parsed, pathsMadeBy } from '../../bash/calls.js'
import { fileShownBy } from './neighbours.js'
import { byCommand, type CommandBlock, hasCommands, type ReadBlock, rulesFor } from './reading.js'
import { BUILDS, type Finding, INSTALLS, MANAGER, NEEDS_NETWORK, needOf, type Knowledge } from './skipping/needs.js'
import { FOR_RC_FILE, isForRcFile, nonCommandIn, OTHER_TEXT } from './skipping/non-commands.js'
import { packageInstallOf } from './skipping/packages.js'
import { patternsFor, type SkipPattern, type Unwanted } from './skipping/patterns.js'

export interface Skips {
  readonly patterns: readonly SkipPattern[]
  /** For the blocks that no pattern of a statement tells from others. */
  readonly rules: readonly BlockRule[]
  /** Downloads and installations that are left out of a block whose other commands can run. */
  readonly omitted: readonly string[]
  readonly skipped: ReadonlySet<ReadBlock>
}

interface Judged {
  readonly statement: BlockStatement
  readonly parts: Parsed
  finding?: Finding
}

interface Verdict {
  readonly read: CommandBlock
  readonly statements: readonly Judged[]
  /** Set if the block is left out only for where it stands. */
  readonly section?: Finding & { readonly heading: string }
  readonly isSkipped: boolean
}

const INSTALLATION = /^[\W\d]*(?:(?:un)?install(?:ation|ing)?|download(?:ing)?)\b|\b(?:installation|from source)\W*$/i
const DEVELOPMENT =
  /^\W*(?:develop(?:ment|ing)|contribut\w+|hacking|build(?:ing)?|compil(?:e|ing|ation)|(?:running (?:the )?)?test(?:s|ing))\W*$/i
const BUILD_TOOL = /^(?:cmake|ctest|meson|ninja|just|pytest|tox|nox|mvn|gradle|zig|\.\/.*)$/
const HARMLESS = /^(?:cd|mkdir|touch|echo|printf|cat|export|alias)$/
/** Variables that are there whether or not a page sets them. */
const ALWAYS_SET = /^\$(?:PATH|HOME|PWD|USER|SHELL|LANG|TERM|IFS)$/

/** @param guides the blocks of each page, or of each run of chapters. */
export function guessSkips(guides: readonly (readonly ReadBlock[])[], knowledge: Knowledge): Skips {
  const verdicts = guides.flatMap((blocks) => judgeGuide(blocks.filter(hasCommands), knowledge))
  const skipped = verdicts.filter(({ isSkipped }) => isSkipped)
  const skippedBlocks = new Set<ReadBlock>(skipped.map(({ read }) => read))
  const running = verdicts.filter(({ isSkipped }) => !isSkipped)
  const textsOf = ({ block, style }: ReadBlock): string[] => commandsOf(block, formOf(block, style)!, style)
  const keptTexts = running.flatMap(({ read }) => (read.role.skipped ? [] : textsOf(read)))
  // Even in a block that is skipped, a pattern is not to match a statement that gives no cause.
  const sound = skipped.flatMap(({ statements }) => (statements.some(hasFinding) ? statements : []))
  const kept = [...keptTexts, ...sound.filter((each) => !hasFinding(each)).map(textOf)]
  const patterns = patternsFor(skipped.flatMap(unwantedIn), [...new Set(kept)])

  const left = skipped.filter(
    ({ read }) => !textsOf(read).some((text) => patterns.some((each) => each.pattern.test(text))),
  )
  const others = guides.flat().filter((each) => each.role && !skippedBlocks.has(each))
  const rules = rulesFor(
    left.map(({ read, ...verdict }) => ({ ...read, ...verdict })),
    others,
    ({ section, statements }) => [
      ...(section ? [{ within: section.heading }] : []),
      ...byCommand(textOf(statements.find(hasFinding) ?? statements[0]!)),
    ],
    { skip: true },
  )
  const omitted = running.flatMap(({ statements }) => statements.filter(hasFinding).map(textOf))
  return { patterns, rules, omitted: [...new Set(omitted)], skipped: skippedBlocks }
}

function hasFinding({ finding }: Judged): boolean {
  return finding !== undefined
}

function textOf({ statement }: Judged): string {
  return statement.command.trim()
}

/** One statement is enough to skip a block. Those that do harm are all named, so that they never run elsewhere. */
function unwantedIn({ statements }: Verdict): Unwanted[] {
  const found = statements.filter(hasFinding).map((each) => ({ ...each.finding!, command: textOf(each) }))
  const needs = found.filter(({ isNeed }) => isNeed)
  return needs.length ? needs : [found.find(({ sign }) => sign) ?? found[0] ?? []].flat()
}

function judgeGuide(blocks: readonly CommandBlock[], knowledge: Knowledge): Verdict[] {
  const all = blocks.map((read) =>
    statementsOf(read).map((each): Judged => ({ statement: each, parts: parsed(each.command) })),
  )
  /** What the blocks that run have made, and what only skipped commands would have. */
  let [made, missing] = [new Set<string>(), new Set<string>()]
  let hasOwnProject = false
  return blocks.map((read, index): Verdict => {
    const statements = all[index]!
    const isNeededLater = ({ parts }: Judged): boolean =>
      namesMadeBy(parts).some((name) =>
        all.slice(index + 1).some((later) => later.some((each) => isUsedBy(each.parts, name))),
      )
    const isRc = isForRcFile(read) && !statements.some(isNeededLater)
    const [madeHere, missingHere] = [new Set(made), new Set(missing)]
    for (const each of statements) {
      const { statement, parts } = each
      missingHere.delete(fileShownBy(statement, read.role) ?? '')
      const own = namesMadeBy(parts)
      const lacked = [...missingHere].find((name) => !own.includes(name) && isUsedBy(parts, name))
      each.finding =
        findingIn(each, read, madeHere, knowledge) ??
        (isRc ? { reason: FOR_RC_FILE } : undefined) ??
        (lacked ? { reason: 'uses what a skipped command makes', sign: lacked.replace(/\/$/, '') } : undefined)
      for (const name of own) {
        if (!each.finding) madeHere.add(name)
        if (madeHere.has(name) || knowledge.hasFile(name)) missingHere.delete(name)
        else missingHere.add(name)
      }
    }
    const hasFindings = statements.some(hasFinding)
    const section =
      hasFindings || hasOwnProject || read.role.skipped ? undefined : sectionOf(read, statements, knowledge)
    const isSkipped = hasFindings
      ? !onlyDownloads(read, statements) && !onlyInstalls(read, statements, knowledge)
      : section !== undefined
    if (isSkipped || read.role.skipped) {
      for (const name of statements.flatMap(({ parts }) => namesMadeBy(parts)))
        if (!made.has(name) && !knowledge.hasFile(name)) missing.add(name)
    } else {
      made = madeHere
      missing = missingHere
      const isForDevelopers = read.block.within.some((heading) => DEVELOPMENT.test(heading))
      hasOwnProject ||=
        !isForDevelopers && statements.some(({ parts }) => parts.calls.some(({ program }) => program === 'cd'))
    }
    return { read, statements, section, isSkipped }
  })
}

function namesMadeBy(parts: Parsed): string[] {
  return [...pathsMadeBy(parts), ...parts.defines.filter((name) => !ALWAYS_SET.test(name))]
}

/** A block that starts with other text than a prompt has no statements of its own. */
function statementsOf({ block, role, style }: CommandBlock): readonly BlockStatement[] {
  if (role.statements.length) return role.statements
  return formOf(block, style)?.kind === 'mixed' ? scriptLines(block.lines).slice(0, 1) : []
}

function findingIn(
  { statement, parts }: Judged,
  read: CommandBlock,
  made: ReadonlySet<string>,
  knowledge: Knowledge,
): Finding | undefined {
  if (read.style.followsEditors && fileOpenedBy(statement.command)) return undefined
  const need = needOf(parts, knowledge)
  if (need) return { ...need, isNeed: true }
  // A block with `<name>` is reported as it is, and runs once `replace` has a value. A doubtful line may be output.
  if (read.role.skipped || statement.unlessPrinted) return undefined
  if (!read.role.statements.length) return { reason: OTHER_TEXT }
  const found = nonCommandIn(statement, parts, read, knowledge.isFamiliar)
  const isReal = found?.sign === 'path/to' && [...made].some((path) => path.includes('path/to'))
  return isReal ? undefined : found
}

/** Whether all that speaks against a block is a download, without which its other commands still check or make something. */
function onlyDownloads({ role }: CommandBlock, statements: readonly Judged[]): boolean {
  const isDownload = ({ statement, parts, finding }: Judged): boolean =>
    finding!.reason === NEEDS_NETWORK &&
    /^(?:curl|wget)$/.test(parts.calls.map(({ program }) => program).join()) &&
    pathsMadeBy(parts).length > 0 &&
    !showsOutput(statement)
  const isOfUse = ({ statement, parts }: Judged): boolean =>
    showsOutput(statement) || role.output !== undefined || pathsMadeBy(parts).length > 0
  const sound = statements.filter((each) => !hasFinding(each))
  return !role.skipped && statements.filter(hasFinding).every(isDownload) && sound.some(isOfUse)
}

/** Whether a block installs something, and then shows what the tool prints, which is there without that. */
function onlyInstalls({ role }: CommandBlock, statements: readonly Judged[], { isSubject }: Knowledge): boolean {
  const isInstallation = ({ statement, parts, finding }: Judged): boolean =>
    finding!.reason === INSTALLS && parts.calls.length === 1 && !showsOutput(statement)
  const showsTheTool = ({ statement, parts }: Judged): boolean =>
    showsOutput(statement) && parts.calls.some(({ program }) => isSubject(program))
  const sound = statements.filter((each) => !hasFinding(each))
  return !role.skipped && statements.filter(hasFinding).every(isInstallation) && sound.some(showsTheTool)
}

/** Under such a heading, a block that shows no output is about getting the tool, unless it runs only that. */
function sectionOf(
  { block, role, page }: CommandBlock,
  statements: readonly Judged[],
  { isSubject, isOwn, mayInstall }: Knowledge,
): Verdict['section'] {
  if (role.output || role.statements.some(showsOutput)) return undefined
  const calls = statements.flatMap(({ parts }) => parts.calls)
  const programs = calls.map(({ program }) => program)
  if (programs.some(isSubject) || programs.every((program) => HARMLESS.test(program))) return undefined
  const installation = block.within.find((heading) => INSTALLATION.test(heading) && !/\busage\b/i.test(heading))
  const getsAPackage = mayInstall && calls.some((call) => packageInstallOf(call, isOwn)?.isByName)
  if (installation) return getsAPackage ? undefined : { reason: INSTALLS, heading: installation }
  const development = block.within.find((heading) => DEVELOPMENT.test(heading))
  const isBuilding = programs.some((program) => MANAGER.test(program) || BUILD_TOOL.test(program))
  return development && isBuilding && /readme/i.test(page) ? { reason: BUILDS, heading: development } : undefined
}

import type { Code } from 'mdast'
import {
  collecting,
  type Diagnostic,
  diagnosticsOf,
  fault,
  type Position,
  positionsIn,
  startOf,
  throwAny,
} from '../../files/diagnostic.js'
import { suggest } from '../../files/suggest.js'
import { readText } from '../../files/text.js'
import type { Guide, Step, Terminal } from '../../model/guide.js'
import type { Project } from '../../model/project.js'
import type { GuideSource } from '../discover.js'
import { comparatorNames, OUTERMOST, rulesFor } from '../script/output-rules.js'
import { wholeStatements } from '../script/steps/command.js'
import { DEFAULT_TERMINAL } from '../script/terminals.js'
import { nodesOf } from '../syntax/markdown-tree.js'
import { splitAll } from '../syntax/split.js'
import { applyRemarkPlugins } from '../vet.js'
import { statementsIn } from './console-fence.js'
import { readFenceOptions } from './fence-options.js'
import { FENCE_WORDING } from './wording.js'

const CONSOLE_LANGUAGES = ['console', 'shell-session', 'sh-session']
const INSTRUCTION = /<!--\s*guide:\s*(\S*?)(?:\s+([^]*?))?\s*-->/g

/** Reads a Markdown file that has no script: its fences and comments are the steps. */
export async function readPlainMarkdown({ name, dir, prose }: GuideSource, project: Project): Promise<Guide> {
  const { file, language } = prose[0]!
  const text = readText(file)
  const lines = text.split('\n')
  const position = positionsIn(file, text)
  const frontMatter = { header: '', data: {}, end: /^---\n(?:.*\n)*?---\n/.exec(text)?.[0].length ?? 0 }
  const faults = await applyRemarkPlugins({ file, text, frontMatter }, project)
  const steps: Step[] = []
  let terminal: Terminal = { name: DEFAULT_TERMINAL, description: '', images: {}, at: startOf(file) }

  function instruct(word: string, argument: string, at: Position): void {
    if (word !== 'run' && word !== 'image')
      throw fault(at, `unknown instruction "${word}". ${suggest(word, ['run', 'image'])}`)
    if (!argument)
      throw fault(at, `this instruction is empty. Write: guide: ${word} ${word === 'run' ? 'COMMAND' : 'NAME'}`)
    if (word === 'image' && terminal.image) throw fault(at, 'a file has one image. Remove this one, or the one before.')
    if (word === 'image') return void (terminal = { ...terminal, image: argument, at })
    const statement = { command: argument, negated: false, exitCodes: [0], ...rulesFor(argument, OUTERMOST), at }
    steps.push({
      kind: 'command',
      name: title(argument),
      terminal: terminal.name,
      informationOnly: true,
      at,
      statements: [statement],
    })
  }

  for (const node of await nodesOf(text)) {
    const offset = node.position!.start.offset!
    if (node.type === 'html')
      for (const { 1: word = '', 2: argument = '', index } of node.value.matchAll(INSTRUCTION))
        collecting(faults, () => instruct(word, argument, position(offset + index)))
    if (node.type !== 'code' || !node.lang) continue
    try {
      steps.push(...(await stepOf(node, position(offset), lines, project)))
    } catch (error) {
      faults.push(...diagnosticsOf(error))
    }
  }
  await checkSyntax(steps, file, project, faults)
  throwAny(faults)
  return {
    name,
    origin: 'markdown',
    wording: FENCE_WORDING,
    notices: [],
    dir,
    language,
    scenario: null,
    prose: { file, header: '', frontMatter: {}, parts: [{ kind: 'text', text }] },
    steps: withDistinctNames(steps),
    checks: [],
    terminals: [terminal],
    scenarios: [],
    languages: [language],
    presteps: [],
    env: [],
    networks: [],
    inputs: [],
    delims: ['{{', '}}'],
    filenameComment: false,
  }
}

async function stepOf(fence: Code, at: Position, lines: readonly string[], project: Project): Promise<Step[]> {
  // With no language, the parser takes the first option for one.
  const [language, meta] = fence.lang!.includes('=')
    ? ['', `${fence.lang} ${fence.meta ?? ''}`]
    : [fence.lang!, fence.meta ?? '']
  const runs = CONSOLE_LANGUAGES.includes(language.toLowerCase())
  const options = readFenceOptions(meta, runs, comparatorNames(project), at)
  const base = { terminal: DEFAULT_TERMINAL, informationOnly: false, at, shownAt: at }
  if (options.skip) return []
  if (options.file !== undefined) {
    const upload = { target: options.file, source: fence.value, language, recordsBefore: false }
    return [
      { ...base, ...upload, kind: 'upload', name: options.name ?? `write ${options.file}`, renderer: { kind: 'full' } },
    ]
  }
  const statements = runs ? await statementsIn(fence, options, at.file, lines) : []
  if (!statements.length) return []
  const name = options.name ?? title(statements[0]!.command)
  return [{ ...base, kind: 'command', name, statements, requiredExitCode: options.exit }]
}

async function checkSyntax(
  steps: readonly Step[],
  file: string,
  { store }: Project,
  faults: Diagnostic[],
): Promise<void> {
  const statements = steps.flatMap((step) => (step.kind === 'command' ? step.statements : []))
  const texts = statements.map(({ command }) => command)
  const splits = await store.remember(`statements ${file}`, JSON.stringify(texts), () => splitAll(texts))
  statements.forEach(({ at }, index) =>
    collecting(faults, () => wholeStatements(splits[index]!, (line) => ({ ...at, line: at.line + line }))),
  )
}

function title(command: string): string {
  const line = command.trim().split('\n')[0]!
  return line.length > 60 ? `${line.slice(0, 59)}…` : line
}

function withDistinctNames(steps: readonly Step[]): Step[] {
  const taken = new Set<string>()
  return steps.map((step) => {
    let name = step.name
    for (let count = 2; taken.has(name); count++) name = `${step.name} (${count})`
    taken.add(name)
    return { ...step, name }
  })
}

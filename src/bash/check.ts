// Asks bash itself what is wrong with a statement. With -n it reads, and runs nothing.
import { execFile } from 'node:child_process'
import { bestBash } from './find.js'
import type { ShellFault } from './parser.js'

/** Words, and simple quotations, pipes and redirections between them. These need no asking. */
const WORD = String.raw`(?:[\w./:=@,+%~*^-]|\$\w|'[^'\n]*'|"[^"\\$\`\n]*")+`
const KEYWORD = /(^|[|&] )(if|then|else|elif|fi|for|while|until|do|done|case|esac|in|select|function|coproc|time)( |$)/
const SIMPLE = new RegExp(String.raw`^${WORD}(?: +(?:(?:\||&&|>>?) )?${WORD})*$`)
const LONGEST_SIMPLE = 1000

const CHECK = '"$BASH" -O extglob -n'
/** Takes texts that each end with a NUL, and prints the complaint about each in the same way. */
const CHECK_EACH = `while IFS= read -r -d '' text; do
  said=$(printf '%s\\n' "$text" | ${CHECK} 2>&1) && said=
  printf '%s\\0' "$said"
done`

/** Whether a text is beyond doubt one whole statement, with nothing around it. */
export function isSimple(text: string): boolean {
  return text.length < LONGEST_SIMPLE && SIMPLE.test(text) && !KEYWORD.test(text)
}

/** Whether bash takes a text that is whole. Where there is no bash to ask, the answer is no. */
export async function isValidBash(text: string): Promise<boolean> {
  return (await bash(`${CHECK} && echo valid`, `${text}\n`)) !== ''
}

/** The problem of each text, or null. Each must be whole. Where there is no bash to ask, none has a problem. */
export async function syntaxProblems(texts: readonly string[]): Promise<(ShellFault | null)[]> {
  const doubtful = [...new Set(texts.filter((text) => !isSimple(text) && !text.includes('\0')))]
  const problems = new Map<string, ShellFault | null>()
  if (doubtful.length && (await bash(`${CHECK} || echo refused`, `${doubtful.join('\n')}\n`))) {
    const complaints = (await bash(CHECK_EACH, `${doubtful.join('\0')}\0`)).split('\0')
    doubtful.forEach((text, index) => problems.set(text, problemIn(complaints[index] ?? '', text)))
  }
  return texts.map((text) =>
    text.includes('\0') ? { problem: 'a command cannot hold a NUL character', line: 0 } : (problems.get(text) ?? null),
  )
}

function problemIn(complaint: string, text: string): ShellFault | null {
  if (!complaint) return null
  const [, line = '1', problem = complaint] = /line (\d+): (?!warning)(?:syntax error:? )?(.*)/.exec(complaint) ?? []
  return {
    problem: problem.replace(/^near /, '').replace(/`(.*)'$/, '"$1"'),
    line: Math.min(Number(line), text.split('\n').length) - 1,
  }
}

function bash(script: string, input: string): Promise<string> {
  const options = { env: { PATH: process.env.PATH, LC_ALL: 'C' }, maxBuffer: Infinity }
  return new Promise((resolve) => {
    const child = execFile(bestBash() ?? 'bash', ['--norc', '-c', script], options, (_, stdout) => resolve(stdout))
    child.stdin?.on('error', () => {}).end(input)
  })
}

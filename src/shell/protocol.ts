// Bash runs interactively, with a pipe as its script. Each statement is sent down the pipe with a line of ours after
// it, which prints a mark on the terminal. So a statement runs at the shell's top level, with no `eval` or function
// around it, and has the terminal to itself. Our lines leave no variable or function behind, and use nothing newer
// than OLDEST_BASH unless they can do without it.
import { IS_TOO_OLD } from '../bash/find.js'
import { shellQuote } from '../bash/quote.js'
import type { Statement } from '../model/guide.js'
import { Lookout } from './inside/lookout.js'
import { jobList, type Spelling } from './inside/probes.js'
import { type Mark, Marks } from './marks.js'
import { screenCommandsIn, standInFor } from './screen-commands.js'

/** What a statement left for the next one to see. */
export interface ShellState {
  readonly exitCode: number
  readonly pipeStatus: readonly number[]
  /** The value of `$-`. */
  readonly flags: string
  /** What `jobs -l` printed, if the lookout has jobs to follow. */
  readonly jobs?: string
}

/** Without a trap, Ctrl-C ends a shell that reads a script. With this one it ends the statement. */
const ON_INTERRUPT = 'break 9999 2>&-'
const SILENCED = '>/dev/null 2>&1'
const SETUP = 'set +H +o history; history -c; unset HISTFILE; BASH_ARGV0=bash'
const MAY_USE_JOBS = /\b(jobs|fg|bg|wait|p?kill|killall|disown|coproc)\b|(?<![&>|])&(?![&>])/
const MAY_RUN_NOTHING = /^(function\s|case\s|[^\s=(]+\s*\(\s*\))/
/** A statement that only starts another bash, as tutorials do after a change to ~/.bashrc. */
const NEW_SHELL =
  /^(exec\s+)?(?:(-l)\s+)?(?:((?:\/[\w/.-]*\/)?bash)|"?\$\{?(?:SHELL|BASH)\}?"?)((?:\s+(?:-[il]+|--login|--norc|--noprofile))*)$/

export interface WrapOptions {
  /** Whether a failure is expected, and so must not end a shell that has `set -e`. */
  readonly mayFail?: boolean
  /** Whether the script itself types into the statement. */
  readonly isTypedInto?: boolean
  /** Whether an earlier statement may have left input unread. */
  readonly skipsInput?: boolean
  /** Given if the exit codes of the commands inside it are wanted. */
  readonly looksInside?: Statement
}

export class Protocol {
  readonly marks = new Marks()
  readonly lookout = new Lookout()
  private builtin = '\\builtin'
  private mayHaveLostTrap = true
  private readsPipeStatus = false
  private trailer = ''
  /** The statements that are not yet in the shell's history. */
  private readonly history: string[] = []
  /** Those of `clear` and `tput` that the guide uses, each with whether the shell has its stand-in. */
  private readonly screenCommands = new Map<string, boolean>()

  /** @param machine has what each new shell is to run. */
  constructor(private readonly machine: { readonly setup: string }) {}

  /** The first text for a new shell. */
  get setup(): string {
    return `${SETUP}\n${this.machine.setup}\n`
  }

  /** The script that starts the shell. It outlives it, so that no output is lost when the shell exits. */
  launcher(bashOptions: string): string {
    const refusal = `if ${IS_TOO_OLD}; then printf '${this.marks.format('O', '%s')}' "$BASH_VERSION"; read -r _; exit; fi`
    // Putting a return before each newline makes a terminal many times slower, and we would only take it out again.
    return `${refusal}; command -p stty -opost; SHLVL=0 "$BASH" ${bashOptions} --noediting -i "$1"; printf '${this.marks.format('X', '%s')}' $?; while read -r _; do :; done`
  }

  /** What to type so that `wrap` can skip the input that an earlier statement left unread. */
  get endOfInput(): string {
    return `\n${this.marks.nonce}\n`
  }

  /**
   * The text that runs `command` as if it came straight after the statement that left `state`.
   * `isAnnounced` says whether a mark tells when it begins.
   */
  wrap(command: string, state: ShellState, options: WrapOptions): { text: string; isAnnounced: boolean } {
    this.expect(command)
    const before = this.lineBefore(command, state, options)
    const newShell = options.isTypedInto ? undefined : this.newShellFor(command)
    this.mayHaveLostTrap = newShell !== undefined || /\btrap\b/.test(command)
    if (/\bbuiltin\s*\(\s*\)|\bfunction\s+builtin\b|\benable\s+-n/.test(command)) this.builtin = '\\command'
    const { lookout, spelling } = this
    const probed = lookout.begin(command, options.looksInside, spelling)
    const jobs = lookout.mayHaveJobs ? jobList(spelling) : "''"
    // The last argument prints nothing. It is there to keep `$_`.
    const print = `${this.builtin} printf '${this.marks.format('E', '%s %s %s\\0%s')}%.0s' "$?" "$-" "\${PIPESTATUS[*]/%/,}" ${jobs} "\${_-}"`
    const end = `{ ${print} >/dev/tty; } ${SILENCED}`
    const guarded = options.mayFail && !newShell && state.flags.includes('e')
    // The blank line is for a statement that ends in a backslash.
    this.trailer = guarded ? `\n} && ${end} || ${end}\n` : `\n${end}\n`
    return {
      text: `${before}${guarded ? '{ ' : ''}${newShell ?? probed}\n${this.trailer}`,
      isAnnounced: before !== '',
    }
  }

  /** Is told of shell text that may be run, be it a statement or a file. */
  expect(text: string): void {
    for (const name of screenCommandsIn(text)) if (!this.screenCommands.has(name)) this.screenCommands.set(name, false)
  }

  forgetHistory(): void {
    this.history.length = 0
  }

  /** The text that answers with the shell's process. */
  askProcess(): string {
    return this.quietly([`${this.builtin} printf '${this.marks.format('A', '%s')}' $$ >/dev/tty`])
  }

  /** The text that answers with the shell's umask, folder and home. */
  askPlace(): string {
    const values = `"$(${this.builtin} umask)" "$(${this.builtin} pwd -P)" "\${HOME-}"`
    return this.quietly([`${this.builtin} printf '${this.marks.format('A', '%s\\0%s\\0%s')}' ${values} >/dev/tty`])
  }

  /** The text that answers with the list of jobs. */
  askJobs(): string {
    return this.quietly([this.marks.around('A', `${this.builtin} jobs`, this.builtin)])
  }

  /** The text that answers with the list of jobs for the lookout. */
  askAfterJobs(): string {
    return this.quietly([
      `${this.builtin} printf '${this.marks.format('A', '%s')}' ${jobList(this.spelling)} >/dev/tty`,
    ])
  }

  /** Twice, since bash refuses once when there are stopped jobs. */
  exit(): string {
    return `${this.builtin} exit\n`.repeat(2)
  }

  stateIn({ payload }: Mark): ShellState {
    // IFS may put any character between the codes, but for this one.
    const [state = '', jobs] = payload.split('\0')
    const [exitCode, flags = '', ...rest] = state.split(' ')
    const pipeStatus = (rest.join(' ').match(/\d+(?=,)/g) ?? []).map(Number)
    return { exitCode: Number(exitCode), flags, pipeStatus, jobs }
  }

  /** Removes what `set -v`, and `set -x` with its own descriptor, print of the line that ends a statement. */
  withoutEcho(output: string): string {
    const tail = output.slice(-100_000)
    if (!tail.includes(this.marks.nonce)) return output
    const trace = new RegExp(`\\+* ?(builtin|command) printf '\\\\036${this.marks.nonce}E[^]*$`)
    return output.slice(0, -tail.length) + tail.replace(this.trailer, '').replace(trace, '')
  }

  /** Most statements need none, and it would double their cost. */
  private lineBefore(command: string, state: ShellState, { isTypedInto, skipsInput }: WrapOptions): string {
    const { builtin } = this
    this.history.push(command)
    const recalled = /^(history|fc)\b/.test(command) ? this.history.splice(0) : []
    // It costs a process for each code, so it is done only where it may be read or handed on.
    this.readsPipeStatus ||= command.includes('PIPESTATUS')
    const restoresPipe = state.pipeStatus.length > 0 && (this.readsPipeStatus || MAY_RUN_NOTHING.test(command))
    const standIns = [...this.screenCommands].flatMap(([name, isDefined]) => (isDefined ? [] : name))
    for (const name of standIns) this.screenCommands.set(name, true)
    const forgetJobs = this.lookout.hasJobs
      ? this.marks.around('J', `LC_ALL=C ${builtin} jobs -l`, builtin)
      : `${builtin} jobs`
    const chores = [
      state.flags.includes('x') && `${builtin} local - && ${builtin} set +x`,
      // A prompt is where bash forgets finished jobs, and there is none.
      (state.exitCode > 128 || MAY_USE_JOBS.test(command)) && forgetJobs,
      ...standIns.map((name) => standInFor(name, builtin)),
      this.mayHaveLostTrap && `[[ $(${builtin} trap -p INT) ]] || ${builtin} trap '${ON_INTERRUPT}' INT`,
      /^trap\b/.test(command) && `[[ $(${builtin} trap -p INT) != *'${ON_INTERRUPT}'* ]] || ${builtin} trap - INT`,
      skipsInput &&
        `(until [[ \${line-} == *${this.marks.nonce}* ]]; do ${builtin} read -r line || ${builtin} :; done) </dev/tty`,
      ...recalled.map((each) => `${builtin} history -s -- ${shellQuote(each)}`),
    ].filter((chore) => typeof chore === 'string')
    if (!chores.length && !state.exitCode && !restoresPipe && !isTypedInto && !state.flags.includes('v')) return ''
    const begin = this.call([
      ...chores,
      `${builtin} printf '${this.marks.format('B')}' >/dev/tty`,
      `${builtin} return ${restoresPipe ? 0 : state.exitCode}`,
    ])
    const pipeline = restoresPipe ? `; ${this.pipelineLeaving(state)}` : ''
    // Left of `&&`, a failure sets off neither `set -e` nor an ERR trap.
    return `{ ${begin}${pipeline}${state.exitCode ? ` && ${builtin} :` : ''}; } ${SILENCED}\n`
  }

  /** Bash reads a pipe a byte at a time, so a new shell that is given the same pipe takes up where the old one stands. */
  private newShellFor(command: string): string | undefined {
    const [isNew, exec = '', login = '', program = '"$BASH"', flags = ''] = NEW_SHELL.exec(command) ?? []
    if (!isNew) return undefined
    // Bash wants its long options first.
    const options = ['--noediting', ...flags.split(/\s+/), login, '-i'].sort((a, b) => b.length - a.length)
    // On macOS the bash that is named may be the system's, which could not take up from this one.
    const usable = `"$(${program} --norc -c '${IS_TOO_OLD}' ${SILENCED} && ${this.builtin} echo "$BASH" || ${this.builtin} echo ${program})"`
    return `${exec}${usable} ${options.join(' ')} "$BASH_SOURCE"\n${this.setup}`
  }

  /** A command that leaves both `$?` and `PIPESTATUS` as they were. After an `if` or a `!` the two disagree. */
  private pipelineLeaving({ exitCode, pipeStatus }: ShellState): string {
    const pipeline = pipeStatus.map((code) => `(${this.builtin} exit ${code})`).join(' | ')
    if (!exitCode) return `if ${pipeline}; then ${pipeline}; fi`
    return pipeStatus.some(Boolean) ? pipeline : `! ${pipeline}`
  }

  private get spelling(): Spelling {
    return { builtin: this.builtin, marks: this.marks }
  }

  /** Runs lines in a function that removes itself. Bash sets `$_` to a call's last argument when it returns. */
  private call(lines: readonly string[]): string {
    return `__guide() { ${this.builtin} unset -f __guide; ${lines.join('; ')}; }; __guide "\${_-}"`
  }

  private quietly(lines: readonly string[]): string {
    return `{ ${this.call(lines)}; } ${SILENCED}\n`
  }
}

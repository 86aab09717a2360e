import { shellQuote } from '../bash/quote.js'
import { type Machine, type Place, type Tty } from '../machine/machine.js'
import { type Foreground, foregroundOf } from '../shell/activity.js'
import { Execution } from '../shell/execution.js'
import { asSeen } from '../shell/screen.js'

/**
 * Printed before each prompt. A terminal shows nothing for a code that it does not know. It counts once the prompt has
 * begun, since the line editor is not yet reading before that.
 */
const SIGNAL = /\x1b\]7770;(\d+) (\d+) (\d+)\n([^\n\x07]*)\n([^\n\x07]*)\x07(?=[^])/g
const START_OF_SIGNAL = '\x1b]7770;'
const ANNOUNCE = String.raw`printf '\033]7770;%s %s %s\n%s\n%s\007' $? $$ "$(umask)" "$(pwd -P)" "$HOME"`
/** Printed by an unseen statement, to tell its output from the echo of its text. */
const BEGINNING = '\x1b]7771;\x07'
const BEGIN = String.raw`printf '\033]7771;\007'`
const CLEAR_LINE = '\x05\x15'
const LITERAL_NEXT = '\x16'
const REMEMBERED_CHARACTERS = 10_000

/** An ordinary interactive bash, with a prompt and line editing, for a person to type in. */
export class ReaderShell {
  /** Where the shell stood at its last prompt. */
  place?: Place
  /** The end of what it showed between its last two prompts. */
  lastOutput = ''
  private state: 'busy' | 'at prompt' | 'closed' = 'busy'
  private pid = ''
  private recent = ''
  private waiting: (() => void)[] = []
  /** The statement of ours that it is running. Until that ends or is revealed, the reader is shown nothing. */
  private unseen?: { readonly execution: Execution; isRevealed: boolean }

  private constructor(
    private readonly machine: Machine,
    readonly tty: Tty,
    private readonly onData: (data: Buffer) => void,
  ) {
    tty.listen((data) => this.receive(data))
    void tty.closed.then(() => {
      this.state = 'closed'
      this.unseen?.execution.end({ kind: 'lost' })
      this.wake()
    })
  }

  /** @param startFile shell text on the machine, for the shell to read and then remove. */
  static async open(machine: Machine, onData: (data: Buffer) => void, startFile?: string): Promise<ReaderShell> {
    const once = [
      'unset HISTFILE',
      machine.setup,
      startFile && `. ${shellQuote(startFile)}; command -p rm -f ${shellQuote(startFile)}`,
      "PS1='$ '",
      `PROMPT_COMMAND=${shellQuote(ANNOUNCE)}`,
      'export -n PROMPT_COMMAND',
      ANNOUNCE,
    ]
    const prompt = shellQuote(once.filter(Boolean).join('; '))
    const tty = await machine.openTty(`TERM=xterm PROMPT_COMMAND=${prompt} exec "$BASH" ${machine.bashOptions} +H -i`)
    return new ReaderShell(machine, tty, onData)
  }

  get isAtPrompt(): boolean {
    return this.state === 'at prompt'
  }

  /** Types as the reader does. */
  type(text: string): void {
    if (/[\r\n]/.test(text) && this.isAtPrompt) this.state = 'busy'
    this.tty.type(text)
  }

  /** Types a command. The shell should be at its prompt, so that no program can take the command for input. */
  enter(command: string): void {
    // A tab would start completion.
    this.type(`${CLEAR_LINE}${command.replace(/[\x00-\x09\x0b-\x1f]/g, `${LITERAL_NEXT}$&`)}\n`)
  }

  /** As `enter`, for a statement that the reader does not see. */
  start(command: string): Execution {
    const execution = new Execution((raw) => raw.split(START_OF_SIGNAL)[0]!)
    this.unseen = { execution, isRevealed: false }
    if (this.state === 'closed') execution.end({ kind: 'lost' })
    // In braces, several lines lead to one prompt. The blank line is for a statement that ends in a backslash.
    else this.enter(`{ ${BEGIN}; ${command}\n\n}`)
    return execution
  }

  /** Shows the reader what an unseen statement prints from now on, if it is still running. */
  reveal(): void {
    if (this.unseen) this.unseen.isRevealed = true
  }

  foreground(): Promise<Foreground> {
    return foregroundOf(this.machine, this.pid)
  }

  async prompt(): Promise<void> {
    while (this.state === 'busy') await new Promise<void>((resolve) => this.waiting.push(resolve))
  }

  private receive(data: Buffer): void {
    const { unseen } = this
    if (!unseen || unseen.isRevealed) this.onData(data)
    const all = (this.recent + data.toString('latin1')).replaceAll('\r\n', '\n')
    this.recent = all.slice(-REMEMBERED_CHARACTERS - data.length)
    if (unseen) this.follow(unseen.execution, data)

    const last = [...this.recent.matchAll(SIGNAL)].at(-1)
    if (!last) return
    const [exitCode = '', pid = '', umask = '', folder = '', home = ''] = last.slice(1).map(fromBytes)
    this.lastOutput = asSeen(fromBytes(this.recent.slice(0, last.index)))
    this.recent = this.recent.slice(last.index + last[0].length)
    this.place = { umask: parseInt(umask, 8), folder, home }
    this.pid = pid
    if (this.state === 'busy') this.state = 'at prompt'
    this.unseen = undefined
    // The prompt that follows is drawn over the one at which the unseen statement was typed.
    if (unseen && !unseen.isRevealed) this.onData(Buffer.from(`\r\x1b[K${this.recent}`, 'latin1'))
    unseen?.execution.end({ kind: 'done', exitCode: Number(exitCode) })
    this.wake()
  }

  private follow(execution: Execution, data: Buffer): void {
    if (execution.began) return execution.add(Buffer.from(data))
    const start = this.recent.indexOf(BEGINNING)
    if (start < 0) return
    execution.begin()
    execution.add(Buffer.from(this.recent.slice(start + BEGINNING.length), 'latin1'))
  }

  private wake(): void {
    for (const resolve of this.waiting.splice(0)) resolve()
  }
}

/** @param bytes a character for each byte. */
function fromBytes(bytes: string): string {
  return Buffer.from(bytes, 'latin1').toString()
}

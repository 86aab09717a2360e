import { type Machine, type Place, shellQuote, type Tty } from '../machine/machine.js'

/** Printed before each prompt. A terminal shows nothing for a code that it does not know. */
const SIGNAL = /\x1b\]7770;(\d+)\n([^\n\x07]*)\n([^\n\x07]*)\x07/g
const ANNOUNCE = String.raw`printf '\033]7770;%s\n%s\n%s\007' "$(umask)" "$(pwd -P)" "$HOME"`
const CLEAR_LINE = '\x05\x15'
const LITERAL_NEXT = '\x16'

/** An ordinary interactive bash, with a prompt and line editing, for a person to type in. */
export class ReaderShell {
  /** Where the shell stood at its last prompt. */
  place?: Place
  private isAtPrompt = false
  private isClosed = false
  private recent = ''
  private waiting: (() => void)[] = []

  private constructor(readonly tty: Tty) {}

  static async open(machine: Machine, onData: (data: Buffer) => void): Promise<ReaderShell> {
    const once = [
      'unset HISTFILE',
      "PS1='$ '",
      machine.setup,
      `PROMPT_COMMAND=${shellQuote(ANNOUNCE)}`,
      'export -n PROMPT_COMMAND',
      ANNOUNCE,
    ]
    const prompt = shellQuote(once.filter(Boolean).join('; '))
    const shell = new ReaderShell(
      await machine.openTty(`TERM=xterm PROMPT_COMMAND=${prompt} exec "$BASH" ${machine.bashOptions} +H -i`),
    )
    shell.tty.listen((data) => {
      onData(data)
      shell.scan(data)
    })
    void shell.tty.closed.then(() => {
      shell.isClosed = true
      shell.wake()
    })
    return shell
  }

  /** Types as the reader does. */
  type(text: string): void {
    if (/[\r\n]/.test(text)) this.isAtPrompt = false
    this.tty.type(text)
  }

  /** Types a command at the next prompt, so that no program before it can take it for input. */
  async enter(command: string): Promise<void> {
    await this.prompt()
    // A tab would start completion.
    this.type(`${CLEAR_LINE}${command.replace(/[\x00-\x09\x0b-\x1f]/g, `${LITERAL_NEXT}$&`)}\n`)
  }

  async prompt(): Promise<void> {
    while (!this.isAtPrompt && !this.isClosed) await new Promise<void>((resolve) => this.waiting.push(resolve))
  }

  private scan(data: Buffer): void {
    this.recent = (this.recent + data.toString('latin1').replaceAll('\r', '')).slice(-10_000 - data.length)
    const last = [...this.recent.matchAll(SIGNAL)].at(-1)
    if (!last) return
    const [umask, folder, home] = last.slice(1).map((field) => Buffer.from(field, 'latin1').toString()) as [
      string,
      string,
      string,
    ]
    this.recent = this.recent.slice(last.index + last[0].length)
    this.place = { umask: parseInt(umask, 8), folder, home }
    this.isAtPrompt = true
    this.wake()
  }

  private wake(): void {
    for (const resolve of this.waiting.splice(0)) resolve()
  }
}

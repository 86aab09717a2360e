import { StringDecoder } from 'node:string_decoder'
import { LIMITS } from '../files/limits.js'
import type { InnerExit } from './inside/lookout.js'
import { asSeen, withoutReturns } from './screen.js'

/**
 * How a statement stopped: it was `done`, the shell `exited`, the terminal was `lost`, or its output was a `flood`.
 * After any but the first, the shell cannot be used.
 */
export type Ending =
  | { readonly kind: 'done'; readonly exitCode: number; readonly innerExits?: readonly InnerExit[] }
  | { readonly kind: 'exited'; readonly exitCode: number }
  | { readonly kind: 'lost' | 'flood' }

/** One statement that a shell is running, or has run. */
export class Execution {
  ending?: Ending
  /** Whether the shell has reached the statement. */
  began = false
  /** Gets output as it arrives, control characters and all. */
  onOutput?: (text: string) => void
  private readonly decoder = new StringDecoder('utf8')
  private raw = ''
  private bytes = 0
  private holdsReturn = false
  private waiting?: { promise: Promise<void>; wake: () => void }

  constructor(private readonly tidy: (raw: string) => string) {}

  /** Grows whenever there is more output. */
  get size(): number {
    return this.raw.length
  }

  /** The output so far, as a reader sees it. */
  output(): string {
    return asSeen(this.tidy(this.raw))
  }

  /** Resolves when the statement next begins, prints or ends. */
  changed(): Promise<void> {
    if (this.ending) return Promise.resolve()
    if (!this.waiting) {
      let wake = (): void => {}
      const promise = new Promise<void>((resolve) => (wake = resolve))
      this.waiting = { promise, wake }
    }
    return this.waiting.promise
  }

  begin(): void {
    this.began = true
    this.wake()
  }

  add(data: Buffer): void {
    if (this.ending || !this.began) return
    const kept = withoutReturns(data)
    const text = this.decoder.write(kept)
    // A read can end between a return and its newline, so a last return waits for the next read.
    const held = this.holdsReturn && !text.startsWith('\n') ? '\r' : ''
    this.holdsReturn = text.endsWith('\r')
    this.raw += held + (this.holdsReturn ? text.slice(0, -1) : text)
    this.bytes += held.length + kept.length - Number(this.holdsReturn)
    this.onOutput?.(text)
    if (this.bytes > LIMITS.outputBytes) this.end({ kind: 'flood' })
    else this.wake()
  }

  /** @param notice what bash would have said of the statement at its next prompt. */
  end(ending: Ending, notice = ''): void {
    if (this.ending) return
    this.raw += this.decoder.end() + notice
    this.ending = ending
    this.wake()
  }

  private wake(): void {
    this.waiting?.wake()
    this.waiting = undefined
  }
}

// A mark is what the shell prints on its terminal to tell us something. No program's output can look like one.
import { randomBytes } from 'node:crypto'

/**
 * Its kind is a statement's `B`eginning or `E`nd, the shell's e`X`it, the `A`nswer to a question, or the version of a
 * bash that is too `O`ld. From inside a statement come a `F`ailure, the `S`tart of a job, and a list of `J`obs.
 */
export interface Mark {
  readonly kind: string
  readonly payload: string
}

const EDGE = '\x1e'

/** The marks of one shell. */
export class Marks {
  /** In capitals, which no terminal mode alters. */
  readonly nonce = randomBytes(8).toString('hex').toUpperCase()
  private readonly opening = Buffer.from(EDGE + this.nonce)
  private held: Buffer = Buffer.alloc(0)

  /** The format for `printf` that prints a mark. */
  format(kind: string, payload = ''): string {
    return `\\036${this.nonce}${kind}${payload}\\036`
  }

  /** The commands that print a mark with the output of `command` in it. */
  around(kind: string, command: string, builtin: string): string {
    return `{ ${builtin} printf '\\036${this.nonce}${kind}'; ${command}; ${builtin} printf '\\036'; } >/dev/tty`
  }

  /** Separates terminal data into output and marks. A mark may be split over any number of reads. */
  *read(data: Buffer): Generator<Buffer | Mark> {
    let rest = this.held.length ? Buffer.concat([this.held, data]) : data
    for (;;) {
      const start = rest.indexOf(this.opening)
      const end = start < 0 ? -1 : rest.indexOf(EDGE, start + 1)
      const edge = rest.lastIndexOf(EDGE)
      const unfinished = edge >= 0 && rest.subarray(edge).equals(this.opening.subarray(0, rest.length - edge))
      const stop = start >= 0 ? start : unfinished ? edge : rest.length
      this.held = rest.subarray(stop)
      if (stop) yield rest.subarray(0, stop)
      if (end < 0) return
      const text = rest.toString('utf8', start + this.opening.length, end).replaceAll('\r\n', '\n')
      rest = rest.subarray(end + 1)
      yield { kind: text[0]!, payload: text.slice(1) }
    }
  }
}

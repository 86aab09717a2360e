import { asSeen } from '../shell/screen.js'
import { type Replacement, replaceValues } from '../files/replace-values.js'

const MOST_HELD_LINES = 200
const WIDEST = 2000
/** Of a line with no end in sight, only the start is kept. */
const LONGEST_LINE = 100_000

/** Turns a step's live output into whole lines without secrets, and holds them back for the first `delay` ms. */
export class LineFeed {
  private partial = ''
  private held?: string[]
  private readonly timer?: NodeJS.Timeout
  private readonly hidden: Map<string, Replacement>

  constructor(
    delay: number,
    hidden: ReadonlyMap<string, Replacement>,
    private readonly onLine: (line: string) => void,
  ) {
    // A secret of several lines goes by one line at a time.
    this.hidden = new Map(
      [...hidden].flatMap(([value, shown]) => value.split('\n').map((line): [string, Replacement] => [line, shown])),
    )
    if (!delay) return
    this.held = []
    this.timer = setTimeout(() => {
      const lines = this.held ?? []
      this.held = undefined
      for (const line of lines) this.show(line)
    }, delay)
  }

  add(text: string): void {
    const lines = (this.partial + text).split('\n')
    this.partial = lines.pop()!.slice(0, LONGEST_LINE)
    if (this.held) this.held = [...this.held, ...lines].slice(-MOST_HELD_LINES)
    else for (const line of lines) this.show(line)
  }

  end(): void {
    clearTimeout(this.timer)
    if (this.partial && !this.held) this.show(this.partial)
    this.partial = ''
  }

  private show(line: string): void {
    this.onLine(replaceValues(asSeen(line), this.hidden).slice(0, WIDEST))
  }
}

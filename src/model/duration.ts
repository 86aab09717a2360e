const UNITS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 }
/** Node's timers fire at once when asked to wait longer. */
const LONGEST = 2 ** 31 - 1

export const DURATION = '^(?=.*[1-9])(\\d+(\\.\\d+)?(ms|s|m|h))+$'
export const DEFAULT_TIMEOUT = '2m'

/** The milliseconds in a text that matches `DURATION`. */
export function milliseconds(duration: string): number {
  const parts = [...duration.matchAll(/([\d.]+)([a-z]+)/g)]
  return Math.min(
    LONGEST,
    parts.reduce((sum, [, amount, unit]) => sum + Number(amount) * UNITS[unit!]!, 0),
  )
}

import { marking, textSerializer } from './text-serializer.js'

const DAY = '(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)'
const MONTH = '(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)'
const MINUTES = String.raw`(?:[01]\d|2[0-3]):[0-5]\d`
const SECONDS = String.raw`:[0-6]\d(?:[.,]\d{1,9})?`
const ZONE = String.raw`(?:Z| ?[+-]\d\d:?\d\d| (?:UTC|GMT|[A-Z]{1,2}[SDE]T|[AP]M)\b){0,2}`
const TIME = `${MINUTES}(?:${SECONDS})?${ZONE}`
export const TIMESTAMP = new RegExp(
  String.raw`(?<![\w.]|[0-9a-f]{2}:)(?:${[
    String.raw`\d{4}[-/](?:0\d|1[0-2])[-/][0-3]\d(?:[T ]${TIME})?`,
    String.raw`(?:${DAY},? )?\d\d?[ /]${MONTH}[ /]\d{4}[ :]${TIME}`,
    String.raw`(?:${DAY} )?${MONTH} {1,2}\d\d? (?:\d{4} )?${TIME}(?: \d{4}\b${ZONE})?`,
    `${MINUTES}${SECONDS}${ZONE}`,
  ].join('|')})(?!\d|:[0-9a-f]{2})`,
  'g',
)

/** Prints dates and times of day as `<timestamp>`. */
export const timestamps = textSerializer('<timestamp>', marking(TIMESTAMP))

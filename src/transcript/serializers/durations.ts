import { marking, textSerializer } from './text-serializer.js'

const NUMBER = String.raw`\d{1,20}(?:\.\d{1,64})?(?:[eE][+-]?\d{1,3})?`
const SPAN = `${NUMBER}(?:[hm]|[nuµμm]?s| ?(?:[nuµμm]?s|secs?|mins?|(?:milli|micro|nano)?seconds?|minutes?|hours?))`
export const DURATION = new RegExp(String.raw`(?<![\w.-])${SPAN}(?: ?${SPAN}){0,3}(?![\w/-])`, 'g')

/** Prints lengths of time, such as `12 ms` and `1m 3.5s`, as `<duration>`. */
export const durations = textSerializer('<duration>', marking(DURATION))

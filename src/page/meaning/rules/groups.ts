// Puts the groups of a rule's pattern into its options. They are a page's text, and stay text.
import { shellQuote } from '../../../bash/quote.js'
import type { BlockOptions } from '../../../model/options/block-rules.js'
import { unmarked } from '../titles.js'
import type { Match } from './matching.js'

const GROUP = /\$([1-9])/g
/** What keeps its `$1`, a text in double quotes, and a `$1` outside quotes. */
const IN_SHELL_TEXT = /\\[^]|'[^']*'|"(?:\\[^]|[^"\\])*"|\$([1-9])/g

export function optionsOf({ rule: { sets }, groups }: Match): BlockOptions {
  if (!groups.length) return sets
  const { name, file, before, edit } = sets
  const filled = (text: string, prepare = (group: string): string => group): string =>
    text.replace(GROUP, (written, number: string) =>
      Number(number) > groups.length ? written : prepare(groups[Number(number) - 1]!),
    )
  const placed =
    typeof edit === 'object' &&
    (Object.fromEntries(
      Object.entries(edit).map(([kind, place]) => [kind, typeof place === 'string' ? filled(place) : place]),
    ) as typeof edit)
  return {
    ...sets,
    name: name && filled(name),
    file: file && filled(file, unmarked),
    before: before && inShellText(before, groups, filled),
    edit: placed || edit,
  }
}

/** `$1` does what it would in a shell. But where it is a whole statement, the page gives a command, and that is run. */
function inShellText(
  text: string,
  groups: readonly string[],
  filled: (text: string, prepare: (group: string) => string) => string,
): string {
  return text.replace(IN_SHELL_TEXT, (written, number: string | undefined, offset: number) => {
    if (written.startsWith('"')) return filled(written, (group) => group.replace(/["$`\\]/g, '\\$&'))
    const group = number && groups[Number(number) - 1]
    if (group === undefined) return written
    const isStatement =
      /(?:^|[\n;]|&&)\s*$/.test(text.slice(0, offset)) &&
      /^[ \t]*(?:$|[\n;]|&&)/.test(text.slice(offset + written.length))
    return isStatement ? group : unmarked(group.trim()).split(/\s+/).map(asWord).join(' ')
  })
}

function asWord(text: string): string {
  return /^[\w~./@:,+-]+$/.test(text) ? text : shellQuote(text)
}

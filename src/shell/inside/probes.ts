// A probe is shell text that is put into a statement, to tell us an exit code that bash would not keep. An ERR trap
// would miss the start of a pipe, and would take the place of a guide's own.
//
// A probe leaves `$?`, `$_` and PIPESTATUS as they were, starts no process while all goes well, and adds no line. Those
// that may stand within backticks have no double quote.
import type { Marks } from '../marks.js'
import type { Site } from './sites.js'

/** How the shell's protocol spells things. */
export interface Spelling {
  readonly builtin: string
  readonly marks: Marks
}

/** A command that does nothing, not even to PIPESTATUS. */
const NOTHING = 'case x in esac'
/** Keeps `set -x` from showing a probe. */
const UNTRACED = '2>/dev/null'

/** A word that expands to the shell's list of jobs. Asked in a subshell, bash does not forget those that have ended. */
export function jobList({ builtin }: Spelling): string {
  return `"$(LC_ALL=C; ${builtin} jobs -l)"`
}

/** @param sites each by the number that its probe is to report. */
export function withProbes(statement: string, sites: ReadonlyMap<number, Site>, spelling: Spelling): string {
  // Of two sites with one extent, the one that was found first is the inner.
  const insertions = [...sites].flatMap(([id, site], order) => {
    const [before, after] = textsAround(site, id, spelling)
    return [
      { at: site.start, text: before, order: 2 * sites.size - order },
      { at: site.end, text: after, order },
    ]
  })
  let from = 0
  let result = ''
  for (const { at, text } of insertions.sort((a, b) => a.at - b.at || a.order - b.order)) {
    result += statement.slice(from, at) + text
    from = at
  }
  return result + statement.slice(from)
}

function textsAround({ kind, commands }: Site, id: number, spelling: Spelling): [before: string, after: string] {
  const { builtin, marks } = spelling
  // The last argument prints nothing. It is there to keep `$_`.
  const report = (mark: string, word: string): string => `${builtin} printf '${mark}%.0s' ${word} "\${_-}" >/dev/tty`
  switch (kind) {
    case 'whole':
      return ['', '']
    case 'pipeline':
      return [' { ', `; ${afterPipeline(id, commands.length, spelling)}; } `]
    case 'substitution':
      // This expands to nothing, and runs its commands only for an element that exists. A probe inside would cost a process.
      return ['', `\${BASH_VERSINFO[9*($?==0)]+$( ${reportOfOne(id, spelling)} ${UNTRACED})}`]
    case 'job':
      return ['', ` { ${report(marks.format('S', `${id},%s,`), '"$!"')}; } ${UNTRACED};`]
    case 'wait': {
      const untilEnded = `while [[ $(${builtin} jobs -r) ]] && command -p sleep 0.01; do ${NOTHING}; done`
      return [` { { ${untilEnded}; ${report(marks.format('J', '%s'), jobList(spelling))}; } ${UNTRACED}; `, '; } ']
    }
  }
}

/** Subshells give the codes back. Left of `&&`, they set off neither `set -e` nor an ERR trap. */
function afterPipeline(id: number, length: number, spelling: Spelling): string {
  const exit = (code: string): string => `(${spelling.builtin} exit ${code})`
  // In bash 4.0, an ERR trap leaves its own PIPESTATUS.
  const afterTrap = `([1-9]*x0) ${exit('$?')} && ${NOTHING};;`
  // An alias may have made the pipeline longer, so the last code is the very last.
  const codes = Array.from({ length }, (_, index) => `\${PIPESTATUS[*]: ${index < length - 1 ? index : -1}:1}`)
  const again = [reportOfAll(id, length, spelling), ...codes.slice(1).map(exit)].join(' | ')
  const choice =
    length === 1
      ? `$? in (0) ;; (*) ${reportOfOne(id, spelling)}`
      : `$?x\${PIPESTATUS[*]} in ${afterTrap} (*[1-9]*) ${again}`
  return `{ case ${choice} && ${NOTHING};; esac; } ${UNTRACED}`
}

/** A subshell that reports `$?`, and ends with it. */
function reportOfOne(id: number, { builtin, marks }: Spelling): string {
  return `(${builtin} set -- $?; ${builtin} printf '${marks.format('F', `${id},%s`)}' $1 >/dev/tty; ${builtin} exit $1)`
}

/** A subshell that reports PIPESTATUS, with room for one code too many, and ends with the first. */
function reportOfAll(id: number, length: number, { builtin, marks }: Spelling): string {
  const mark = marks.format('F', `${id}${',%s'.repeat(length + 1)}`)
  return `(${builtin} set -- \${PIPESTATUS[@]}; ${builtin} printf '${mark}' $@ >/dev/tty; ${builtin} exit $1)`
}

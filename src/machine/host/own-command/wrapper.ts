import { shellQuote } from '../../../bash/quote.js'

export interface Wrapped {
  readonly name: string
  readonly file: string
  /** A link to the file that has the command's name, by which a package manager would have it started. */
  readonly link: string
  readonly nodeFlags: readonly string[]
  /** A file to create when the command is used. */
  readonly marker?: string
}

/**
 * A script that starts a `bin` as if it were installed. It looks at the file only when it is run, since a guide may
 * build it first. Its one variable has a name that no guide exports, so the program's environment is the guide's.
 */
export function wrapperFor({ name, file, link, nodeFlags, marker }: Wrapped): string {
  const unbuilt = `${name}: its "bin" in package.json is ${file}, which does not exist. Build the project first.`
  const [target, program] = [shellQuote(file), shellQuote(link)]
  const nodeArguments = `${[...nodeFlags, link].map(shellQuote).join(' ')} "$@"`
  const withoutShebang = /\.[cm]?[jt]s$/.test(file)
    ? `exec node ${nodeArguments}`
    : `[ -x ${program} ] || { command -p rm ${program} && command -p install -m 755 ${target} ${program}; }
exec ${program} "$@"`
  return `#!/bin/sh
${marker ? `true >${shellQuote(marker)}` : ''}
[ -f ${target} ] || { printf '%s\\n' ${shellQuote(unbuilt)} >&2; exit 127; }
set -f
IFS=' \t\r'
read -r vitest_guides_line <${target}
case "$vitest_guides_line " in
'#!'*[/\\ ]node\\ *) exec \${vitest_guides_line#??} ${nodeArguments} ;;
'#!'*) exec \${vitest_guides_line#??} ${program} "$@" ;;
esac
${withoutShebang}
`
}

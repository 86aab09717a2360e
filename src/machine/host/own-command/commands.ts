// Puts the project's own commands where a guide finds them.
import fs from 'node:fs'
import { join } from 'node:path'
import { shellQuote } from '../../../bash/quote.js'
import { npxFor } from './npx.js'
import type { Observation } from './observation.js'
import type { Package } from './packages.js'

export interface CommandFolders {
  /** For `PATH`. */
  readonly bin: string
  /** For the names by which the programs know themselves. */
  readonly links: string
}

/** Where two packages have a command of one name, the first has it. */
export function installCommands(
  packages: readonly Package[],
  folders: CommandFolders,
  nodeFlags: readonly string[],
  observation?: Observation,
): void {
  const scripts = new Map<string, string>()
  fs.mkdirSync(folders.links, { recursive: true })
  for (const { bins, manifest } of packages)
    for (const [name, file] of bins) {
      if (scripts.has(name)) continue
      const link = join(folders.links, name)
      fs.symlinkSync(file, link)
      const marker = observation?.markerFor(name, [file, manifest])
      scripts.set(name, wrapperFor({ name, file, link, nodeFlags, marker }))
    }
  if (!scripts.has('npx')) scripts.set('npx', npxFor(packages, folders.bin))
  writeScripts(folders.bin, scripts)
}

export function writeScripts(folder: string, scripts: ReadonlyMap<string, string>): void {
  for (const [name, script] of scripts) {
    fs.mkdirSync(folder, { recursive: true })
    fs.writeFileSync(join(folder, name), script, { mode: 0o755 })
  }
}

interface Wrapped {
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
function wrapperFor({ name, file, link, nodeFlags, marker }: Wrapped): string {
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

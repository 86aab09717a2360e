import { basename, join } from 'node:path'
import { shellQuote } from '../../../bash/quote.js'
import type { Package } from './packages.js'

/** Flags that only say whether and how to fetch a package. */
const OF_NO_EFFECT =
  '-y|--yes|--yes=*|--no|--no-install|--offline|--prefer-offline|--prefer-online|-q|--quiet|-s|--silent'

/**
 * A script that stands in for `npx`, which looks for a command in `node_modules` and the registry but never on `PATH`.
 * It starts the project's own commands from `binFolder`, and hands all else to the real one.
 */
export function npxFor(packages: readonly Package[], binFolder: string): string {
  const branch = (words: readonly string[], action: string): string[] =>
    words.length ? [`${words.map(shellQuote).join('|')}) ${action} ;;`] : []
  const start = (command: string): string =>
    `shift; is_installed ${shellQuote(command)} || exec ${shellQuote(join(binFolder, command))} "$@"`
  const byCommand = packages.flatMap(({ bins }) => [...bins.keys()].flatMap((name) => branch([name], start(name))))
  const byPackage = packages.flatMap((each) => {
    const command = defaultCommandOf(each)
    return command === undefined ? [] : branch(specsOf(each), start(command))
  })
  const specs = packages.flatMap(specsOf)
  return `#!/bin/sh
# What a guide has installed by itself is what its reader would get.
is_installed() (
  while :; do
    case $PWD/ in "\${HOME:-?}"/*) ;; *) exit 1 ;; esac
    [ -e "node_modules/.bin/$1" ] && exit
    [ "$PWD" != / ] && cd .. || exit
  done
)
is_own() {
  case $1 in
  ${branch(specs, 'return').join('')}
  esac
  false
}
start_own() {
  while :; do
    case $1 in
    ${OF_NO_EFFECT}) shift ;;
    -p|--package) is_own "$2" || return; shift 2 ;;
    --package=*) is_own "\${1#*=}" || return; shift ;;
    --) shift; break ;;
    *) break ;;
    esac
  done
  case $1 in
  ${[...byCommand, ...byPackage].join('\n  ')}
  esac
}
real_npx() (
  set -f
  IFS=:
  for folder in $PATH; do
    [ -x "$folder/npx" ] && ! [ "$folder/npx" -ef "$0" ] && printf '%s' "$folder/npx" && exit
  done
)
start_own "$@"
set -- "$(real_npx)" "$@"
[ -n "$1" ] || { echo 'npx: command not found' >&2; exit 127; }
exec "$@"
`
}

/** The ways to ask for a package that mean the one in hand. Any other version is really meant. */
function specsOf({ name, version }: Package): string[] {
  if (name === undefined) return []
  return [name, `${name}@latest`, ...(version === undefined ? [] : [`${name}@${version}`])]
}

/** The command that npx starts when it is given the name of a package. */
function defaultCommandOf({ name = '', bins }: Package): string | undefined {
  if (bins.has(basename(name))) return basename(name)
  return new Set(bins.values()).size === 1 ? [...bins.keys()][0] : undefined
}

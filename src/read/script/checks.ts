import type { Script } from './evaluate.js'
import type { Check } from '../../model/guide.js'

/** Fails when a repository under the home or working folder has changes. Hidden folders hold tools' caches. */
const GIT_CLEAN = `(
  set +e
  shopt -s nullglob
  status=0
  visit() {
    local folder changes
    if [[ -e $1/.git ]]; then
      changes=$(command git -C "$1" status --porcelain) || status=1
      [[ -z $changes ]] || { status=1; builtin printf '%s is not clean:\\n%s\\n' "$1" "$changes"; }
    fi
    for folder in "$1"/*/; do
      folder=\${folder%/}
      [[ -L $folder || $folder == */node_modules || $folder == */pkg/mod ]] || visit "$folder"
    done
  }
  set +f
  [[ $HOME == / ]] || visit "$HOME"
  top=$(command git rev-parse --show-toplevel 2>/dev/null) && [[ $top/ != "$HOME"/* ]] && visit "$top"
  exit $status
)`

export function resolveChecks({ raw, outline }: Script, timeout: number): Check[] {
  return (raw.Checks ?? []).map((check, index) => {
    const { Name, Cmd } = check === 'git-clean' ? { Name: check, Cmd: GIT_CLEAN } : check
    const rules = { sanitisers: [], comparators: [], unstableLineOrder: false }
    const at = outline.position(['Checks', index])
    return { name: Name, statement: { command: Cmd, negated: false, exitCodes: [0], timeout, ...rules, at } }
  })
}

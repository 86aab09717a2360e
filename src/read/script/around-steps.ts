// What a script asks for before and after its steps: a fixture, checks and a teardown.
import { resolve } from 'node:path'
import { splitAll } from '../../bash/split.js'
import type { Diagnostic } from '../../diagnostics/diagnostic.js'
import { isFolder } from '../../files/folder.js'
import type { Check } from '../../model/guide.js'
import type { RunSettings } from '../../model/options/settings.js'
import type { Script } from './evaluate.js'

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

/**
 * The settings of a run that a script gives. They are checked here, where their positions are known.
 * @param files receives the fixture, so that it is watched even while it is missing.
 */
export async function settingsIn(
  { raw, outline, dir }: Script,
  files: Set<string>,
  faults: Diagnostic[],
): Promise<RunSettings> {
  const { Fixture, Teardown, Requires, Resume } = raw
  const fixture = Fixture === undefined ? undefined : resolve(dir, Fixture)
  if (fixture !== undefined) files.add(fixture)
  if (fixture !== undefined && !isFolder(fixture)) {
    const message = `the fixture "${Fixture}" is not a folder. Make it, or mend the path, which is relative to the guide.`
    faults.push({ code: 'fixture', at: outline.position(['Fixture']), message })
  }
  const [split = []] = await splitAll(Teardown ? [Teardown] : [])
  if (!Array.isArray(split)) {
    const message = `Teardown has bad shell syntax in its line ${split.line + 1}: ${split.problem}. Mend it as you would for bash.`
    faults.push({ code: 'shell-syntax', at: outline.position(['Teardown']), message })
  }
  return { fixture, teardown: Teardown, requires: Requires, resume: Resume }
}

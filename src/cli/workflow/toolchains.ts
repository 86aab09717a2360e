// The steps that give the runner the languages which the option `build` uses.
import fs from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import type { Command } from 'unbash'
import { parsed } from '../../bash/calls.js'
import { isFolder } from '../../files/folder.js'
import { readTextOrEmpty } from '../../files/text.js'
import { programsOf } from '../../shell/inside/commands.js'
import { ACTIONS, isIgnored, pathInWorkflow, type Step, upToTop } from './steps.js'

/** These run commands that `build` does not show, so the project's files say what they need. */
const HIDES_COMMANDS = /^(g?make|just|task|mage|npm|pnpm|yarn|bun|(ba|z|da)?sh|source|\.|eval)$/
/** So does a script of the project's, unlike a program in `$BIN_DIR` or `.venv/bin`. */
const SCRIPT = /^(?!\$\{?BIN_DIR|.*\w\/bin\/)[^/].*\//
/** Python's tools that the runner lacks. */
const FROM_PIPX = /^(poetry|pdm|hatch|flit|maturin)$/

export function toolchainSteps(build: string, root: string, top: string): Step[] {
  const commands = commandsIn(build)
  const programs = commands.flatMap(programsOf)
  const isHidden =
    programs.some((program) => HIDES_COMMANDS.test(program)) ||
    commands.some(({ name }) => SCRIPT.test(name?.value ?? ''))
  const folders = [...commands.flatMap((command) => pathsIn(command, root)), root].flatMap((path) => upToTop(path, top))
  const nearest = (...names: string[]): string | undefined =>
    folders
      .flatMap((folder) => names.map((name) => join(folder, name)))
      .find((file) => fs.existsSync(file) && !isIgnored(file, top))
  const uses = (program: RegExp, ...files: string[]): boolean =>
    programs.some((each) => program.test(each)) || (isHidden && nearest(...files) !== undefined)

  const steps: Step[] = []
  if (uses(/^(go|goreleaser)$/, 'go.mod', 'go.work')) steps.push(goStep(nearest('go.work', 'go.mod'), top))
  if (uses(/^(cargo|rustc|rustup|maturin)$/, 'Cargo.toml'))
    steps.push(rustStep(nearest('rust-toolchain.toml', 'rust-toolchain'), top))
  const tools = [...new Set(programs.filter((program) => FROM_PIPX.test(program)))]
  const hasUv = uses(/^uvx?$/, 'uv.lock')
  // uv gets a Python by itself.
  if (tools.length || uses(/^(python[\d.]*|pip[\d.]*|pipx)$/, ...(hasUv ? [] : ['pyproject.toml', 'setup.py'])))
    steps.push(pythonStep(programs, nearest('.python-version'), nearest('pyproject.toml'), top))
  if (hasUv) steps.push({ uses: ACTIONS.uv })
  return [...steps, ...tools.map((tool) => ({ run: `pipx install ${tool}` }))]
}

function commandsIn(text: string): Command[] {
  return parsed(text).nodes.filter((node) => node.type === 'Command')
}

/** The folders that a command names, as in `cd tool`, `go -C tool` and `--manifest-path=tool/Cargo.toml`. */
function pathsIn({ args }: Command, root: string): string[] {
  return args
    .flatMap((word) => (word.type === 'Word' ? resolve(root, word.value.replace(/^--?[\w-]+=/, '')) : []))
    .map((path) => (basename(path) === 'Cargo.toml' ? dirname(path) : path))
    .filter(isFolder)
}

function goStep(file: string | undefined, top: string): Step {
  const version: Step['with'] = file ? { 'go-version-file': pathInWorkflow(file, top) } : { 'go-version': 'stable' }
  // The action's cache looks for the module at the top.
  return { uses: ACTIONS.go, with: { ...version, ...(file !== join(top, 'go.mod') && { cache: false }) } }
}

/** The runner has rustup. */
function rustStep(file: string | undefined, top: string): Step {
  if (!file) return { run: 'rustup update stable --no-self-update && rustup default stable' }
  return { run: 'rustup toolchain install', 'working-directory': pathInWorkflow(dirname(file), top) }
}

function pythonStep(programs: string[], pin: string | undefined, project: string | undefined, top: string): Step {
  const named = programs.map((program) => /^(?:python|pip)(3\.\d+)$/.exec(program)?.[1]).find(Boolean)
  const file = pin ?? (project && /^requires-python\s*=/m.test(readTextOrEmpty(project)) ? project : undefined)
  if (named || !file) return { uses: ACTIONS.python, with: { 'python-version': named ?? '3.x' } }
  return { uses: ACTIONS.python, with: { 'python-version-file': pathInWorkflow(file, top) } }
}

// Works out how to build the project's own tool, from the file with which its language describes a project.
import fs from 'node:fs'
import { join, posix } from 'node:path'
import { glob } from 'tinyglobby'
import { shellQuote } from '../bash/quote.js'
import { upwardsFrom } from '../files/folder.js'
import { findPrograms } from '../files/programs.js'
import { readTextOrEmpty } from '../files/text.js'

export interface Build {
  readonly command: string
  /** Globs of what it is built from. */
  readonly inputs: readonly string[]
  /** The programs that it makes. */
  readonly programs: readonly string[]
}

const NOT_THE_TOOL = [
  '**/{node_modules,vendor,target,testdata,internal,example,examples,test,tests,tools,scripts,hack,fuzz,benches}/**',
  '**/_*/**',
]

const WITH_UV = 'uv venv --allow-existing "$BIN_DIR/.." && uv pip install --reinstall --python "$BIN_DIR/python" -e .'
const WITH_VENV = 'python3 -m venv "$BIN_DIR/.." && "$BIN_DIR/python" -m pip install -e .'

/** There is none for a library, or for a tool that no page runs. @param isUsed whether some page runs a program. */
export async function guessBuild(root: string, isUsed: (program: string) => boolean): Promise<Build | undefined> {
  for (const guess of [ofGo, ofCargo, ofPython]) {
    const build = await guess(root, isUsed)
    if (build?.programs.length) return build
  }
}

async function ofGo(root: string, isUsed: (program: string) => boolean): Promise<Build | undefined> {
  if (!fs.existsSync(join(root, 'go.mod'))) return undefined
  const sources = await glob('**/*.go', { cwd: root, deep: 3, ignore: [...NOT_THE_TOOL, '**/*_test.go'] })
  const isMain = (text: string): boolean => /^package main\b/m.test(text) && !/^\/\/go:build ignore/m.test(text)
  const mains = sources.filter((file) => isMain(readTextOrEmpty(join(root, file))))
  const commands = new Map<string, string>()
  // Of two programs with one name, that of a later version wins.
  for (const folder of new Set(mains.map((file) => posix.dirname(file)).sort())) {
    const top = upwardsFrom(folder).find((each) => fs.existsSync(join(root, each, 'go.mod')))!
    const module = /^module\s+"?([^\s"]+)/m.exec(readTextOrEmpty(join(root, top, 'go.mod')))?.[1] ?? ''
    const name = posix.basename(folder === top ? module.replace(/\/v\d+$/, '') : folder)
    const install = `GOBIN="$BIN_DIR" go install ${wordFor(folder === top ? '.' : `./${posix.relative(top, folder)}`)}`
    if (isUsed(name)) commands.set(name, top === '.' ? install : `(cd ${wordFor(`./${top}`)} && ${install})`)
  }
  return {
    command: [...commands.values()].join(' && '),
    inputs: ['**/*.go', '**/go.*'],
    programs: [...commands.keys()],
  }
}

async function ofCargo(root: string, isUsed: (program: string) => boolean): Promise<Build | undefined> {
  if (!readTextOrEmpty(join(root, 'Cargo.toml'))) return undefined
  const manifests = await glob('**/Cargo.toml', { cwd: root, deep: 3, ignore: NOT_THE_TOOL })
  for (const manifest of manifests.sort((a, b) => a.length - b.length)) {
    const [folder, text] = [posix.dirname(manifest), readTextOrEmpty(join(root, manifest))]
    const namesIn = (header: string): string[] =>
      tablesOf(text, header).flatMap((table) => /^name\s*=\s*["'](.+?)["']/m.exec(table)?.[1] ?? [])
    const files = await glob(['src/main.rs', 'src/bin/*.rs', 'src/bin/*/main.rs'], { cwd: join(root, folder) })
    const byFile = files.flatMap((file) =>
      file === 'src/main.rs' ? namesIn('[package]') : file.split('/')[2]!.replace(/\.rs$/, ''),
    )
    const programs = [...new Set([...namesIn('[[bin]]'), ...byFile])].filter(isUsed)
    if (programs.length)
      return {
        command: `cargo install --debug${fs.existsSync(join(root, 'Cargo.lock')) ? ' --locked' : ''} --path ${wordFor(folder)} --root "$BIN_DIR/.."`,
        inputs: ['**/*.rs', '**/Cargo.toml', '!target'],
        programs,
      }
  }
}

function ofPython(root: string, isUsed: (program: string) => boolean): Build {
  const text = readTextOrEmpty(join(root, 'pyproject.toml'))
  const setup = ['setup.py', 'setup.cfg'].map((name) => readTextOrEmpty(join(root, name))).join('\n')
  const entryPoints = setup.includes('console_scripts') ? [...setup.matchAll(/([\w.-]+) *= *[\w.]+:\w/g)] : []
  const tables = ['[project.scripts]', '[tool.poetry.scripts]'].flatMap((header) => tablesOf(text, header))
  const names = tables.flatMap((table) => [...table.matchAll(/^["']?([\w.-]+)["']?\s*=/gm)].map(([, name]) => name!))
  return {
    command: findPrograms('uv').length ? WITH_UV : WITH_VENV,
    inputs: ['**/*.py', 'pyproject.toml', '!.venv'],
    programs: [...names, ...entryPoints.map(([, name]) => name!)].filter(isUsed),
  }
}

/** The text of each table of a TOML file that has this header. */
function tablesOf(toml: string, header: string): string[] {
  return toml.split(/^(?=\[)/m).filter((table) => table.startsWith(header))
}

function wordFor(path: string): string {
  return /^[\w./][\w./-]*$/.test(path) ? path : shellQuote(path)
}

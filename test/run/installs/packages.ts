// A small package for each manager, which installs with no network. Each has a command that prints a word.
import { execFileSync } from 'node:child_process'
import type { Folder } from '../../support/folder'

export function npmPackage(name: string, says: string): Record<string, string> {
  return {
    [`given/${name}/package.json`]: JSON.stringify({ name, version: '1.0.0', bin: 'cli.js' }),
    [`given/${name}/cli.js`]: `#!/usr/bin/env node\nconsole.log('${says}')\n`,
  }
}

export const GO_PACKAGE = {
  'given/bobbin/go.mod': 'module bobbin\n\ngo 1.19\n',
  'given/bobbin/main.go': 'package main\n\nfunc main() { println("winding") }\n',
}

export const CRATE = {
  'given/shuttle/Cargo.toml': '[package]\nname = "shuttle"\nversion = "1.0.0"\nedition = "2021"\n',
  'given/shuttle/src/main.rs': 'fn main() { println!("flying") }\n',
}

/** Writes a wheel into `given/`, whose module and command have its name. The command prints that and the version. */
export function writeWheel(folder: Folder, name: string, version = '1.0'): string {
  const [source, info] = [`wheels/${name}-${version}`, `${name}-${version}.dist-info`]
  const files = {
    [`${name}.py`]: `def main():\n    print("${name} ${version}")\n`,
    [`${info}/METADATA`]: `Metadata-Version: 2.1\nName: ${name}\nVersion: ${version}\n`,
    [`${info}/WHEEL`]: 'Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n',
    [`${info}/entry_points.txt`]: `[console_scripts]\n${name} = ${name}:main\n`,
  }
  const record = [...Object.keys(files), `${info}/RECORD`].map((path) => `${path},,\n`).join('')
  for (const [path, text] of Object.entries({ ...files, [`${info}/RECORD`]: record }))
    folder.write({ [`${source}/${path}`]: text })
  const wheel = `given/${name}-${version}-py3-none-any.whl`
  folder.write({ [wheel]: '' })
  execFileSync('python3', ['-m', 'zipfile', '-c', folder.path(wheel), `${name}.py`, info], { cwd: folder.path(source) })
  return folder.path(wheel)
}

import { expect, test } from 'vitest'
import { guessBuild } from '../../src/adopt/build.js'
import { Folder } from '../support/folder'

const MAIN = 'package main\n'

test.for([
  ['a Go command in cmd/', { 'go.mod': 'module a/b\n', 'cmd/tally/m.go': MAIN }, /go install \.\/cmd\/tally$/],
  [
    'a Go module in a folder',
    { 'go.mod': 'module a/tally', 'm.go': MAIN, 'v2/go.mod': 'module a/tally/v2', 'v2/m.go': MAIN },
    /^\(cd \.\/v2 && \S+ go install \.\)$/,
  ],
  ['a Go library', { 'go.mod': 'module a/tally\n', 'lib.go': 'package tally\n' }, undefined],
  ['a Go command that no page runs', { 'go.mod': 'module a/other\n', 'main.go': MAIN }, undefined],
  [
    'a crate with a lock file',
    { 'Cargo.toml': '[package]\nname = "tally"\n', 'Cargo.lock': '', 'src/main.rs': '' },
    /^cargo install --debug --locked --path \. /,
  ],
  [
    'a member of a workspace',
    { 'Cargo.toml': '[workspace]\n', "it's/Cargo.toml": '[package]\nname = "cli"\n[[bin]]\nname = "tally"\n' },
    /^cargo install --debug --path 'it'\\''s' /,
  ],
  ['a Rust library', { 'Cargo.toml': '[package]\nname = "tally"\n', 'src/lib.rs': '' }, undefined],
  ['a Python script', { 'pyproject.toml': '[project.scripts]\ntally = "a:main"\n' }, /venv .*pip install .*-e \./],
  ['a setup.py', { 'setup.py': 'setup(entry_points={"console_scripts": ["tally=a.cli:main"]})' }, /pip install/],
  ['a Python library', { 'pyproject.toml': '[project]\nname = "tally"\n[tool.x]\ntally = 1\n' }, undefined],
])('the build of %s is worked out', async ([, files, command]) => {
  const build = await guessBuild(new Folder(files).root, (name) => name === 'tally')
  expect(build).toEqual(command && expect.objectContaining({ command: expect.stringMatching(command) }))
})

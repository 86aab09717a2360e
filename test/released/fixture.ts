import fs from 'node:fs'
import { join, relative } from 'node:path'
import { expect } from 'vitest'
import { Project } from '../support/project'

export const FIXTURE = join(import.meta.dirname, 'project')
export const FIXTURE_0_2 = join(import.meta.dirname, 'project-0.2')

/** What the guides of `host` take from their user's environment. */
export const HOST_ENV = { PASSED_THROUGH: 'from outside' }

/** The files below a folder, but for `node_modules`. Latin-1 gives each byte a character, and so a readable diff. */
export function filesIn(root, folder = root) {
  const files = {}
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name)
    if (entry.name === 'node_modules') continue
    if (entry.isDirectory()) Object.assign(files, filesIn(root, path))
    else files[relative(root, path)] = fs.readFileSync(path, 'latin1')
  }
  return files
}

/** A copy of one folder of a fixture, with today's build installed. */
export class ReleasedProject extends Project {
  constructor(name, fixture = FIXTURE) {
    super({})
    // The folder brings its own config, which may have another ending.
    this.remove('vitest.config.js')
    fs.cpSync(join(fixture, name), this.root, { recursive: true })
    this.recorded = this.files()
  }

  files(folder = '.') {
    return filesIn(this.path(folder))
  }

  restore(name) {
    this.write({ [name]: Buffer.from(this.recorded[name], 'latin1') })
  }
}

export const projectOf02 = (name) => new ReleasedProject(name, FIXTURE_0_2)

export const RUNS = [
  ['in CI', [], { CI: 'true' }],
  ['under -u', ['-u'], {}],
]

/** Skipped tests are left out, since those that report a block that does not run came later. */
export async function expectAsRecorded(project, args, env) {
  const { results } = await project.pass(args, env)
  const passed = results
    .filter(({ status }) => status === 'passed')
    .map(({ ancestorTitles, title }) => [...ancestorTitles, title].join(' > '))
  expect(passed.sort()).toEqual(project.read('passed.txt').trimEnd().split('\n').sort())
  expect(project.files()).toEqual(project.recorded)
}

export function failedIn(tests) {
  return Object.keys(tests)
    .filter((name) => tests[name] === 'failed')
    .sort()
}

export async function succeed(project, args, env) {
  const result = await project.cli(args, env)
  expect(result.status, result.output).toBe(0)
  return result
}

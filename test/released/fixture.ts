import fs from 'node:fs'
import { join, relative } from 'node:path'
import { Project } from '../support/project'

export const FIXTURE = join(import.meta.dirname, 'project')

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

/** A copy of one folder of the fixture, with today's build installed. */
export class ReleasedProject extends Project {
  constructor(name) {
    super({})
    fs.cpSync(join(FIXTURE, name), this.root, { recursive: true })
    this.recorded = this.files()
  }

  files(folder = '.') {
    return filesIn(this.path(folder))
  }
}

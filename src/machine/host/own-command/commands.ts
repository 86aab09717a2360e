// Puts the project's own commands where a guide finds them.
import fs from 'node:fs'
import { join } from 'node:path'
import { npxFor } from './npx.js'
import type { Observation } from './observation.js'
import type { Package } from './packages.js'
import { wrapperFor } from './wrapper.js'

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

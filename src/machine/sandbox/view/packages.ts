// The npm packages that Node can reach from the project: those in the folders above it, and those that links lead to.
import fs from 'node:fs'
import { basename, join } from 'node:path'
import { entriesIn, realPath, upwardsFrom } from '../../../files/folder.js'
import type { SandboxView } from './view.js'

/** @param starts real paths from which Node may look for packages. */
export function showPackages(view: SandboxView, starts: readonly string[]): void {
  const seen = new Set<string>()

  function lookFrom(start: string): void {
    for (const folder of upwardsFrom(start)) {
      if (seen.has(folder)) return
      seen.add(folder)
      const modules = join(folder, 'node_modules')
      const real = realPath(modules)
      if (real === undefined || basename(real) !== 'node_modules' || !view.show(modules)) continue
      for (const link of linksIn(real)) follow(link)
      lookFrom(real)
    }
  }

  // A link may lead anywhere, so only one that leads to a package is followed.
  function follow(link: string): void {
    const real = fs.existsSync(join(link, 'package.json')) ? view.show(link) : undefined
    if (real) lookFrom(real)
  }

  starts.forEach(lookFrom)
}

function linksIn(modules: string): string[] {
  return entriesIn(modules).flatMap((entry) => {
    const path = join(modules, entry.name)
    if (entry.isSymbolicLink()) return [path]
    return entry.name.startsWith('@') ? linksIn(path) : []
  })
}

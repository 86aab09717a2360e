import fs from 'node:fs'
import { join } from 'node:path'

/** The folder of the package that a module is in. */
export const packageOf = (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0]

/** The licences of all the packages that the modules of a bundle come from. */
export function licencesOf(modules) {
  const packages = [...new Set(modules.map(packageOf).filter(Boolean))].sort()
  return `${packages.map(licenceOf).join('\n\n---\n\n')}\n`
}

function licenceOf(folder) {
  const { name, version } = JSON.parse(fs.readFileSync(join(folder, 'package.json'), 'utf8'))
  const files = fs.readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file))
  if (!files.length) throw new Error(`${name} has no licence file, so it cannot be bundled.`)
  return [`${name} ${version}`, ...files.map((file) => fs.readFileSync(join(folder, file), 'utf8').trim())].join('\n\n')
}

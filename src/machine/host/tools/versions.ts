// asdf and mise keep the versions that the user chose outside their own folders.
import fs from 'node:fs'
import { dirname, join } from 'node:path'

/** The variables that stand for the `.tool-versions` of some folders, of which the later wins. */
export function asdfVersions(folders: readonly string[]): Record<string, string> {
  const lines = folders.flatMap((folder) => linesOf(join(folder, '.tool-versions')))
  return Object.fromEntries(
    lines.flatMap((line) => {
      const [tool = '', ...versions] = line.replace(/#.*/, '').trim().split(/\s+/)
      return versions.length ? [[`ASDF_${tool.toUpperCase().replaceAll('-', '_')}_VERSION`, versions.join(' ')]] : []
    }),
  )
}

/** Gives mise a copy of its config with the tools alone, since other tables can hold tokens. */
export function miseTools(config: string, copy: string): Record<string, string> {
  const kept: string[] = []
  let isInTools = false
  for (const line of linesOf(config)) {
    if (/^\s*\[/.test(line)) isInTools = /^\s*\[+\s*tools\s*[.\]]/.test(line)
    if (isInTools) kept.push(line)
  }
  if (!kept.length) return {}
  fs.mkdirSync(dirname(copy), { recursive: true })
  fs.writeFileSync(copy, `${kept.join('\n')}\n`)
  return { MISE_GLOBAL_CONFIG_FILE: copy }
}

function linesOf(file: string): string[] {
  try {
    return fs.readFileSync(file, 'utf8').split(/\r?\n/)
  } catch {
    return []
  }
}

import { basename } from 'node:path'
import { parseFile, peekPackageName } from '../../cue/source-file.js'
import { type Diagnostic, startOf } from '../../diagnostics/diagnostic.js'
import { readText } from '../../files/text.js'

interface ScriptFiles {
  readonly members: readonly string[]
  /** One for each file that is left out. */
  readonly notices: readonly Diagnostic[]
}

/** As in CUE, a file with no package clause is no part of a folder's package. If none has a clause, all count. */
export function scriptFilesAmong(paths: readonly string[]): ScriptFiles {
  if (paths.length < 2) return { members: paths, notices: [] }
  const names = new Map(paths.map((path) => [path, packageOf(path)]))
  const members = paths.filter((path) => names.get(path) !== undefined)
  const [first] = members
  if (first === undefined) return { members: paths, notices: [] }
  const clause = `package ${names.get(first)}`
  const message = `this file is ignored, as CUE ignores it: it has no package clause, and ${basename(first)} has one. Start it with "${clause}", or move it out of this folder.`
  const ignored = paths.filter((path) => !members.includes(path))
  return { members, notices: ignored.map((path) => ({ code: 'unused', at: startOf(path), message })) }
}

function packageOf(path: string): string | undefined {
  const text = readText(path)
  // A clause may stand behind a mistake, such as a `#` comment. Parsing then reports that.
  const name = peekPackageName(text) ?? (/^package\s/m.test(text) ? parseFile(path, text).packageName : undefined)
  return name === '_' ? undefined : name
}

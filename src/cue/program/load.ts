import { randomUUID } from 'node:crypto'
import { gathering, GuideError, startOf } from '../../diagnostics/diagnostic.js'
import { digest } from '../../files/store.js'
import { decodeBytesWhere } from '../bytes.js'
import { noDependencies } from '../dependencies.js'
import { type CuePackage, fieldsIn, type PackageOptions } from '../load.js'
import { Outline } from '../outline.js'
import { type DefinitionSet, PackageFinder } from '../packages.js'
import { parseFile } from '../source-file.js'
import { tagArguments } from '../tags.js'
import { isBytes } from '../tokens.js'
import { diagnosticsFrom } from './errors.js'
import { findCue } from './find.js'
import { runProgram } from './run.js'
import { stage, withBuiltIn } from './stage.js'

/** The variables that can change what the program makes of the same files. */
const VARIABLES = ['CUE_REGISTRY', 'CUE_EXPERIMENT', 'CUE_DEBUG']

/** As `loadPackage`, for a `cue` program. Only its version is asked for until the package is evaluated. */
export async function loadForProgram(
  name: string,
  folder: string,
  paths: readonly string[],
  { tags = {}, dependencies = noDependencies(), extra }: PackageOptions,
): Promise<CuePackage> {
  const start = startOf(paths[0]!)
  // Today's CUE sets no tag for vendored packages.
  const finder = new PackageFinder(folder, tags, dependencies.searched, {})
  const main = finder.main(folder, paths).filter(({ isIgnored }) => !isIgnored)
  const outline = new Outline(main, start)
  if (name.includes('/')) dependencies.files.add(name)
  const program = await findCue(name, start)
  dependencies.files.add(program.path)
  const staged = stage({ folder, main, extra: extra?.(main) ?? '', finder, program, dependencies })
  const args = ['export', `.:${staged.packageName}`, ...tagArguments(main, tags)]

  async function exportAs(format: 'json' | 'cue', definitions: DefinitionSet): Promise<string> {
    const result = await runProgram({
      program: program.path,
      args: [...args, '--out', format],
      files: withBuiltIn(staged, definitions),
      cwd: staged.folder,
      blame: start,
    })
    if (!result.succeeded) throw new GuideError(diagnosticsFrom(result, staged, main, outline))
    return result.stdout
  }

  async function evaluate(definitions: DefinitionSet): Promise<Record<string, unknown>> {
    const value = fieldsIn(JSON.parse(await exportAs('json', definitions)), start)
    // Exported as CUE, bytes are in single quotes.
    await decodeBytesWhere(value, async (suspects) => {
      const exported = new Outline([parseFile(start.file, await exportAs('cue', definitions))], start)
      return suspects.filter(({ path }) => exported.mentions(path)[0]?.declaration.value.some(isBytes))
    })
    return value
  }

  return {
    source: JSON.stringify([
      program.identity,
      args,
      VARIABLES.map((variable) => process.env[variable]),
      [...staged.files].map(([path, content]) => [path, digest(content)]),
      staged.readsOutside && randomUUID(),
    ]),
    outline,
    // Any module or embedded file may give bytes.
    evaluate: () => evaluate('bytes'),
    evaluateOpen: () => gathering([], evaluate('open')),
  }
}

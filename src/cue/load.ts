import { fault, gathering, GuideError, type Position, startOf } from '../diagnostics/diagnostic.js'
import { LIMITS } from '../files/limits.js'
import { canMakeBytes, decodeBytes } from './bytes.js'
import { type Dependencies, noDependencies } from './dependencies.js'
import { evaluate } from './evaluator/evaluator.js'
import { link, type Linked, MAIN } from './link.js'
import { explain } from './mistakes/explain.js'
import { Outline } from './outline.js'
import { PackageFinder } from './packages.js'
import type { SourceFile } from './source-file.js'
import type { Tags } from './tags.js'

export interface PackageOptions {
  readonly tags?: Tags
  /** Receives what the result depends on, even when loading fails. */
  readonly dependencies?: Dependencies
  /** Take the named files and no others, whatever their packages and their `@if(…)`. */
  readonly alone?: boolean
  /** With `alone`, the size that each file may have, if not that of a script. */
  readonly limit?: number
  /** Gives declarations to add to the package. */
  readonly extra?: (files: readonly SourceFile[]) => string
}

export interface CuePackage {
  /** Equal texts evaluate to equal values, so this serves as a cache key. */
  readonly source: string
  readonly outline: Outline
  /** Bytes are given as text. Those that are not text can be told with `isBinary`. */
  readonly evaluate: () => Promise<Record<string, unknown>>
  /** The value under preguide definitions that accept anything, which lets a schema explain what they refused. */
  readonly evaluateOpen: () => Promise<Record<string, unknown> | undefined>
}

const WHY_STOPPED = {
  timeout: `evaluation went past the time limit of ${LIMITS.cueMilliseconds / 1000} s. Look for a very large comprehension or list.`,
  crash: 'the CUE evaluator crashed, as it does when nesting or recursion is too deep. Simplify the script.',
}

/** Reads and links the package made of `paths`, at least one file of `folder`. Nothing is evaluated until asked. */
export function loadPackage(folder: string, paths: readonly string[], options: PackageOptions = {}): CuePackage {
  const { tags = {}, dependencies = noDependencies() } = options
  const finder = new PackageFinder(folder, tags, dependencies.searched)
  const files = options.alone ? finder.read(paths, options.limit) : finder.main(folder, paths)
  const start = startOf(paths[0]!)
  const extra = options.extra?.(files)
  const exact = link(files, { finder, tags, extra })
  const linked = canMakeBytes(exact) ? link(files, { finder, tags, extra, definitions: 'bytes' }) : exact
  return {
    source: linked.source,
    outline: new Outline(files, start),
    async evaluate() {
      const explained = async (error: string): Promise<Error> => new GuideError([await explain(error, linked, start)])
      return evaluateLinked(linked, start, explained)
    },
    async evaluateOpen() {
      const open = link(files, { finder, tags, extra, definitions: 'open' })
      const unexplained = (error: string): Error => fault('cue', start, error)
      return gathering([], evaluateLinked(open, start, unexplained))
    },
  }
}

/** @param errorFor gives what to throw for the evaluator's own message. */
async function evaluateLinked(
  linked: Linked,
  start: Position,
  errorFor: (message: string) => Error | Promise<Error>,
): Promise<Record<string, unknown>> {
  async function exportOf(source: string): Promise<Record<string, unknown>> {
    const result = await evaluate(source)
    if ('json' in result) return JSON.parse(result.json) as Record<string, unknown>
    if ('error' in result) throw await errorFor(result.error)
    throw fault('cue', start, WHY_STOPPED[result.stopped])
  }

  const value = fieldsIn((await exportOf(linked.source))[MAIN], start)
  await decodeBytes(value, linked, exportOf)
  return value
}

export function fieldsIn(exported: unknown, start: Position): Record<string, unknown> {
  if (!exported || typeof exported !== 'object' || Array.isArray(exported))
    throw fault('cue', start, 'this file holds a bare value. Write fields, as in: name: "value".')
  return exported as Record<string, unknown>
}

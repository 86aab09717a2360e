import { fault, GuideError, startOf } from '../files/diagnostic.js'
import { LIMITS } from '../files/limits.js'
import { evaluate } from './evaluator.js'
import { explain } from './explain.js'
import { link, MAIN } from './link.js'
import { Outline } from './outline.js'
import { PackageFinder } from './packages.js'
import type { SourceFile } from './source-file.js'
import type { Tags } from './tags.js'

export interface PackageOptions {
  readonly tags?: Tags
  /** Receives each folder whose CUE files the result depends on, even when loading fails. */
  readonly searched?: Set<string>
  /** Take the named files and no others, whatever their packages. */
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
  readonly evaluate: () => Promise<Record<string, unknown>>
  /** The value under preguide definitions that accept anything, which lets a schema explain what they refused. */
  readonly evaluateOpen: () => Promise<Record<string, unknown> | undefined>
}

/** Reads and links the package made of `paths`, at least one file of `folder`. Nothing is evaluated until asked. */
export function loadPackage(folder: string, paths: readonly string[], options: PackageOptions = {}): CuePackage {
  const { tags = {}, searched = new Set() } = options
  const finder = new PackageFinder(folder, tags, searched)
  const files = options.alone ? finder.parse(paths, options.limit) : finder.main(folder, paths)
  const start = startOf(paths[0]!)
  const extra = options.extra?.(files)
  const linked = link(files, { finder, tags, extra })
  const valueOf = (json: string): Record<string, unknown> => {
    const value = (JSON.parse(json) as Record<string, unknown>)[MAIN]
    if (value && typeof value === 'object' && !Array.isArray(value)) return value as Record<string, unknown>
    throw fault(start, 'this file holds a bare value. Write fields, as in: name: "value".')
  }
  return {
    source: linked.source,
    outline: new Outline(files, start),
    async evaluate() {
      const result = await evaluate(linked.source)
      if ('json' in result) return valueOf(result.json)
      if ('error' in result) throw new GuideError([await explain(result.error, linked, start)])
      throw fault(
        start,
        result.stopped === 'timeout'
          ? `evaluation went past the time limit of ${LIMITS.cueMilliseconds / 1000} s. Look for a very large comprehension or list.`
          : 'the CUE evaluator crashed, as it does when nesting or recursion is too deep. Simplify the script.',
      )
    },
    async evaluateOpen() {
      const result = await evaluate(link(files, { finder, tags, extra, open: true }).source)
      return 'json' in result ? valueOf(result.json) : undefined
    },
  }
}

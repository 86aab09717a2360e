import type { Vitest } from 'vitest/node'
import { extendChangedFiles } from '../private-parts.js'
import type { Catalogue } from './catalogue.js'

/** For `--changed` and `vitest related`, Vitest follows imports. A guide has none, so it is named as changed itself. */
export function includeChangedGuides(vitest: Vitest, catalogue: Catalogue): Promise<void> {
  return extendChangedFiles(vitest, async (paths) => {
    const affected: string[] = []
    for (const file of catalogue.testFiles) if (await catalogue.dependsOn(file, paths)) affected.push(file)
    return [...paths, ...affected]
  })
}

import type { Vitest } from 'vitest/node'
import type { Catalogue } from './catalogue.js'

/** For `--changed` and `vitest related`, Vitest follows imports. A guide has none, so it is named as changed itself. */
export async function includeChangedGuides({ config, vcs }: Vitest, catalogue: Catalogue): Promise<void> {
  async function withGuides(paths: string[]): Promise<string[]> {
    const affected: string[] = []
    for (const file of catalogue.testFiles) if (await catalogue.dependsOn(file, paths)) affected.push(file)
    return [...paths, ...affected]
  }
  if (config.related) config.related = await withGuides(config.related)
  if (!config.changed) return
  const find = vcs.findChangedFiles.bind(vcs)
  vcs.findChangedFiles = async (options) => withGuides(await find(options))
}

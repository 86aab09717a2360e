// Hands what the project's own commands ran to @vitest/coverage-v8.
import fs from 'node:fs'
import { fileURLToPath, pathToFileURL } from 'node:url'
import type { TestProject } from 'vitest/node'
import type { FileCoverage } from '../../machine/host/own-command/observation.js'
import { addCoverage, type Converter, type V8Provider } from '../private-parts.js'

/** The text that ran, by the file's URL, where a loader made it differ from the file. */
const changedSources = new Map<string, string>()

/** @param key under which these counts replace those of an earlier run. */
export function countCoverage(
  provider: V8Provider,
  tests: TestProject,
  key: string,
  coverage: readonly FileCoverage[],
): void {
  const scripts = coverage.map(({ file, functions }) => ({ scriptId: '0', url: pathToFileURL(file).href, functions }))
  for (const { url } of scripts) changedSources.delete(url)
  for (const { file, source } of coverage) if (source) changedSources.set(pathToFileURL(file).href, source)
  addCoverage(provider, tests, key, scripts, convert)
}

/**
 * The provider's own way takes each file for one that Vite has transformed. It also drops a built file that
 * `coverage.include` does not name, before the source map could show that its sources are named.
 */
const convert: Converter = async (provider, scripts) => {
  const all = provider.createCoverageMap()
  for (const { url, functions } of scripts) {
    const file = fileURLToPath(url)
    const code = changedSources.get(url) ?? (await fs.promises.readFile(file, 'utf8').catch(() => undefined))
    if (code === undefined) continue
    const isIncluded = provider.isIncluded(file)
    if (!isIncluded && !code.includes('sourceMappingURL=')) continue
    const sources = provider.createCoverageMap()
    sources.merge(await provider.remapCoverage(url, 0, { code }, functions))
    sources.filter((source) => provider.isIncluded(source) || (isIncluded && !source.includes('/node_modules/')))
    all.merge(sources)
  }
  return all
}

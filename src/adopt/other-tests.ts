// Vitest collects every file that is named like a test, and runs it outside the sandbox. Some are another runner's.
import { join } from 'node:path'
import { escapePath, glob } from 'tinyglobby'
import { readTextOrEmpty } from '../files/text.js'
import { manifestIn } from '../machine/host/own-command/packages.js'

/** Globs of the tests that are not Vitest's, or `'all'` where the project does not test with Vitest. */
export type OtherTests = 'all' | string[]

const LIKE_A_TEST = '**/*.{test,spec}.?(c|m)[jt]s?(x)'
const OTHER_RUNNERS = String.raw`node:test|bun:test|@jest/globals|@playwright/test|@std/testing|ava|tap|tape|uvu|mocha|qunit|jasmine|cypress`

export async function otherTestsIn(root: string): Promise<OtherTests> {
  const files = await glob(LIKE_A_TEST, { cwd: root, dot: true, ignore: ['**/node_modules/**', '**/.git/**'] })
  const scripts = Object.values(manifestIn<{ scripts: object }>(root).scripts ?? {}).join('\n')
  // A test that imports no runner gets its functions from the one that starts it.
  const hasGlobals = /\bvitest\b(?!-).*--globals/.test(scripts)
  const startsOnlyVitest =
    /\bvitest\b(?!-)/.test(scripts) && !/\b(?:jest|mocha|ava|tap|jasmine|playwright|--test)\b/.test(scripts)
  const isVitests = (text: string): boolean => {
    if (imports(text, 'vitest|@vitest/[\\w-]+')) return true
    if (imports(text, OTHER_RUNNERS)) return false
    // It may get `test` from a file of the project's own.
    return hasGlobals || (startsOnlyVitest && /\bimport\s*\{[^}]*\b(?:test|it)\b/.test(text))
  }
  const others = files.filter((file) => !isVitests(readTextOrEmpty(join(root, file)))).sort()
  return others.length === files.length ? 'all' : others.map((file) => escapePath(file))
}

function imports(text: string, names: string): boolean {
  return new RegExp(String.raw`(?:from|import|require)\s*\(?\s*['"](?:${names})(?:/[\w/-]+)?['"]`).test(text)
}

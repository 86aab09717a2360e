import fs from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join, resolve } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { parseArgs } from 'node:util'
import { attempt } from '../../files/attempt.js'
import { isGuidesConfig } from '../../model/project.js'
import { UsageError } from '../command.js'
import { canImportUs, commandsFor, configIn, namesUs, nearestConfig, openGuidesConfig } from '../config.js'

export const help = `Usage: vitest-guides run [page…] [Vitest's flags]

Runs the guides with Vitest, once. The options come from the Vitest config, or else from guides.config.mjs, with which
the project needs no package.json. Every argument goes to Vitest, such as:

  README.md:12      run only this page, or the block at this line
  -t PATTERN        run only the tests whose names match
  -u                write new output into pages and snapshots
  --watch           run again when a file changes
  --reporter=json   report in another form`

const OWN_CONFIG = fileURLToPath(new URL('../vitest-config.js', import.meta.url))

export async function run(args: string[]): Promise<void> {
  const { root, config, rest } = readPlaces(args)
  const configFile = config ? resolve(root ?? '.', config) : root ? configIn(root) : nearestConfig().configFile
  if (config && !fs.existsSync(configFile!)) throw new UsageError(`there is no config ${config}. Check the path.`)
  const folder = configFile ? dirname(configFile) : (root ?? process.cwd())
  if (!configFile || !(namesUs(configFile) || canImportUs(folder)))
    throw new UsageError(`there is no config for guides here. Write one with "${commandsFor(folder).own} adopt".`)

  if (isGuidesConfig(configFile)) {
    // Vitest would show a fault with its own stack.
    await openGuidesConfig(configFile)
    process.env.VITEST_GUIDES_CONFIG = configFile
    // Vite's usual loader writes a file beside the config, where the package may be read-only.
    return startVitest(import.meta.url, ['--config', OWN_CONFIG, '--configLoader', 'native', ...rest])
  }
  const isElsewhere = !root && !config && folder !== process.cwd()
  return startVitest(configFile, isElsewhere ? ['--root', folder, ...args] : args)
}

/** Takes out the two flags that say where the config is. */
function readPlaces(args: string[]): { root?: string; config?: string; rest: string[] } {
  const options = { root: { type: 'string', short: 'r' }, config: { type: 'string', short: 'c' } } as const
  const { values, tokens } = parseArgs({ args, options, strict: false, tokens: true })
  const taken = tokens.flatMap((token) =>
    token.kind === 'option' && token.name in options ? [token.index, token.index + (token.inlineValue ? 0 : 1)] : [],
  )
  const { root, config } = values
  if (root === true || config === true) throw new UsageError('--root and --config each need a path.')
  return {
    root: root ? resolve(root) : undefined,
    config: config || undefined,
    rest: args.filter((_, index) => !taken.includes(index)),
  }
}

/** Vitest runs in this very process, so the terminal, the signals and the exit code are its own. */
async function startVitest(importer: string, args: readonly string[]): Promise<void> {
  const find = (from: string): string | undefined => attempt(() => createRequire(from).resolve('vitest/package.json'))
  const manifest = find(importer) ?? find(import.meta.url)
  if (!manifest)
    throw new UsageError('Vitest is not installed. Install it too, as in: npm install -g vitest vitest-guides')
  const program = join(dirname(manifest), 'vitest.mjs')
  process.argv = [process.execPath, program, 'run', ...args]
  await import(pathToFileURL(program).href)
}

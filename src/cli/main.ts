#!/usr/bin/env node
import { constants } from 'node:os'
import { GuideError } from '../diagnostics/diagnostic.js'
import { report } from '../files/report.js'
import { VERSION } from '../files/store.js'
import { suggest } from '../diagnostics/suggest.js'
import { type Command, say, UsageError } from './command.js'

const COMMANDS = new Map<string, () => Promise<Command>>([
  ['adopt', () => import('./commands/adopt.js')],
  ['baseline', () => import('./commands/baseline.js')],
  ['init', () => import('./commands/init.js')],
  ['run', () => import('./commands/run.js')],
  ['check', () => import('./commands/check.js')],
  ['render', () => import('./commands/render.js')],
  ['preview', () => import('./commands/preview.js')],
  ['import', () => import('./commands/import.js')],
  ['gen', () => import('./commands/gen.js')],
])

const HELP = `Usage: vitest-guides <command>

  adopt     work out how your existing docs are written, and write the config
  init      add a first guide, and the config if there is none
  run       run the guides with Vitest, in a project of any language
  baseline  record what fails now, so that only new failures are red
  check     load and validate guides, and run nothing
  render    write pages from snapshots, and run nothing
  preview   serve the guides with live reload and a live terminal
  import    turn preguide's out/gen_out.cue files into snapshots
  gen       preguide's own command line

Every command has --help. --version prints the version.
The exit status is 0 when all is well, 1 when a guide is at fault, and 2 for wrong usage.`

const isHelp = (word: string): boolean => /^--?(h|help)$/.test(word)

async function main(words: string[]): Promise<void> {
  // preguide takes -debug before its command.
  const debug = /^--?debug(=|$)/.test(words[0] ?? '') ? words.splice(0, 1) : []
  const [name, ...args] = words[0] === 'help' ? [...words.slice(1, 2), '--help'] : words
  if (name === undefined) throw new UsageError(`name a command.\n\n${HELP}`)
  if (isHelp(name)) return say(HELP)
  if (/^(--?version|-v)$/.test(name)) return say(VERSION)
  const command = await COMMANDS.get(name)?.()
  if (!command) throw new UsageError(`unknown command "${name}". ${suggest(name, COMMANDS.keys())}`)
  if (args.some(isHelp)) return say(command.help)
  await command.run([...debug, ...args])
}

// Exiting, unlike dying of the signal, removes what a run has started.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
  process.on(signal, () => process.exit(128 + constants.signals[signal]))
process.stdout.on('error', () => process.exit(128 + constants.signals.SIGPIPE))

try {
  await main(process.argv.slice(2))
} catch (error) {
  if (error instanceof UsageError) console.error(`vitest-guides: ${error.message}`)
  else console.error(error instanceof GuideError ? report(error.diagnostics, process.cwd()) : error)
  process.exitCode = error instanceof UsageError ? 2 : 1
  // A request to an engine that never answers would keep the process alive.
  process.stdout.write('', () => process.stderr.write('', () => process.exit()))
}

// What we print beside Vitest's own report.
import type { Vitest } from 'vitest/node'
import { type Diagnostic, distinct } from '../../diagnostics/diagnostic.js'
import { report } from '../../files/report.js'

const FOR_PEOPLE = ['default', 'verbose', 'dot', 'tree', 'agent', 'minimal']

/** Standard output may be a JSON or XML report, which a line of ours would spoil. */
export function say({ config, logger }: Vitest, line: string): void {
  const isForPeople = config.reporters.some((reporter) => Array.isArray(reporter) && FOR_PEOPLE.includes(reporter[0]))
  logger[isForPeople ? 'log' : 'error'](` ${line}\n`)
}

/** Prints on standard error, since standard output may be a JSON or XML report. */
export function tell({ logger, config }: Vitest, diagnostics: readonly Diagnostic[], fails = false): void {
  if (!diagnostics.length) return
  logger.error(`\n${report(distinct(diagnostics), config.root)}\n`)
  if (!fails) return
  logger.error('That fails this run.\n')
  process.exitCode = 1
}

import { exchangesOf } from '../../transcript/transcript.js'
import type { Page } from '../page.js'

export function renderJson({ guide, transcripts }: Page): string {
  const steps = guide.steps.map((step, index) => {
    const { kind, name, terminal } = step
    if (step.kind === 'upload') return { kind, name, terminal, target: step.target, source: step.source }
    const exchanges = exchangesOf(transcripts[index])
    if (step.kind === 'interrupt') return { kind, name, terminal, statements: exchanges }
    if (step.shows) return { kind: 'show', name, terminal, path: step.shows.path, content: exchanges[0]?.output }
    const statements = exchanges.map((exchange, at) => {
      const { skipped } = step.statements[at]!
      return skipped === undefined ? exchange : { ...exchange, exitCode: null, skipped }
    })
    return { kind, name, terminal, statements }
  })
  return `${JSON.stringify({ guide: guide.name, language: guide.language, scenario: guide.scenario, steps }, null, 2)}\n`
}

import { exchangesOf } from '../../transcript/transcript.js'
import type { Page } from '../page.js'

export function renderJson({ guide, transcripts }: Page): string {
  const steps = guide.steps.map((step, index) => {
    const { kind, name, terminal } = step
    if (step.kind === 'upload') return { kind, name, terminal, target: step.target, source: step.source }
    return { kind, name, terminal, statements: exchangesOf(transcripts[index]) }
  })
  return `${JSON.stringify({ guide: guide.name, language: guide.language, scenario: guide.scenario, steps }, null, 2)}\n`
}

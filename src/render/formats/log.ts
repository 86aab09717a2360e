import { exchangesOf } from '../../transcript/transcript.js'
import type { Page } from '../page.js'
import { terminalText } from '../preguide-text.js'

/** Every step that ran, as one terminal session. */
export function renderLog({ guide, transcripts, oneLine }: Page): string {
  return guide.steps
    .map((step, index) => {
      if (step.kind === 'upload') return `$ cat <<EOD > ${step.target}\n${step.source}\nEOD\n`
      const exchanges = exchangesOf(transcripts[index])
      return terminalText({
        exchanges: exchanges.map(({ command, output }) => ({ command: oneLine.get(command) ?? command, output })),
      })
    })
    .join('')
}

import hljs from 'highlight.js/lib/common'
import { withFinalNewline } from '../../../files/text.js'
import type { Step } from '../../../model/guide.js'
import { fillIn } from '../../../run/environment.js'
import { type CommandBlock, type StepBlock, type UploadBlock, withSingleGaps } from '../../blocks.js'
import type { Page } from '../../page.js'
import { escapeHtml } from '../../preguide-text.js'
import { cue } from './cue-language.js'

hljs.registerLanguage('cue', cue)

/** Highlighting takes long on a large text, and adds little to it. */
const LARGEST_HIGHLIGHTED = 100_000
const TAGS = { same: 'span', gap: 'span', added: 'ins', removed: 'del' }

export function highlight(code: string, language: string): string {
  if (code.length > LARGEST_HIGHLIGHTED || !hljs.getLanguage(language)) return escapeHtml(code)
  return hljs.highlight(code, { language, ignoreIllegals: true }).value
}

export function stepHtml(
  block: StepBlock,
  step: Step,
  index: number,
  { guide, variables = {}, asWritten }: Page,
): string {
  const fill = (text: string): string => fillIn(text, guide.delims, variables)
  const terminal = guide.terminals.length > 1 ? step.terminal : ''
  const label = block.kind === 'upload' ? fill(block.upload.target) : step.kind === 'interrupt' ? 'Press Ctrl-C' : ''
  const caption = [terminal, label].filter(Boolean).join(' · ') || 'Terminal'
  const copied =
    block.kind === 'upload' ? block.upload.source : block.exchanges.map(({ command }) => command).join('\n')
  const what = block.kind === 'upload' ? 'the file' : 'the commands'
  const button =
    copied && `<button type="button" data-copy="${escapeHtml(fill(copied))}" aria-label="Copy ${what}">Copy</button>`
  const written = asWritten?.get(index)
  const commandsHtml = (commands: CommandBlock): string =>
    written === undefined ? terminalHtml(commands, fill) : highlight(written, 'console')
  return [
    `<figure class="step ${block.kind === 'upload' ? 'upload' : step.kind}" data-step="${index}">`,
    `<figcaption><span>${escapeHtml(caption)}</span>${button}</figcaption>`,
    `<pre tabindex="0"><code>${block.kind === 'upload' ? fileHtml(block, fill) : commandsHtml(block)}</code></pre>`,
    '</figure>',
  ].join('')
}

function terminalHtml({ exchanges }: CommandBlock, fill: (text: string) => string): string {
  const remarks = (lines: readonly string[] = []): string =>
    lines.map((line) => `<span class="hljs-comment">${escapeHtml(fill(line))}\n</span>`).join('')
  return exchanges
    .map(({ command, output, comments }) => {
      const typed = comments?.beside ? `${command} ${comments.beside}` : command
      return (
        remarks(comments?.above) +
        (command && `<kbd>${highlight(fill(typed), 'bash')}\n</kbd>`) +
        (output && `<samp>${escapeHtml(withFinalNewline(fill(output)))}</samp>`) +
        remarks(comments?.below)
      )
    })
    .join('')
}

function fileHtml({ upload, view, lines }: UploadBlock, fill: (text: string) => string): string {
  if (view === 'whole') return highlight(fill(upload.source), upload.language)
  return withSingleGaps(lines)
    .map(({ kind, text }) => {
      const html = kind === 'gap' ? escapeHtml(text) : highlight(fill(text), upload.language)
      return `<${TAGS[kind]} class="${view} ${kind}">${html}\n</${TAGS[kind]}>`
    })
    .join('')
}

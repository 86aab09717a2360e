import { withFinalNewline } from '../files/text.js'
import type { CommandBlock, StepBlock, UploadBlock } from './blocks.js'
import { withComments } from './captions.js'

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&#34;',
  "'": '&#39;',
  '{': '&#123;',
  '}': '&#125;',
}

/** Escapes text for HTML. Braces go too, so that no template language takes it for its own. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"'{}]/g, (character) => ENTITIES[character]!)
}

/** Commands and output as preguide joins them: only the last output is given a newline that it lacks. */
export function terminalText({ exchanges }: Pick<CommandBlock, 'exchanges'>): string {
  const typed = (command: string): string => command && `$ ${command}\n`
  // A comment must start a line.
  const printed = exchanges.some(({ comments }) => comments) ? withFinalNewline : undefined
  return withFinalNewline(exchanges.map((exchange) => withComments(exchange, typed, printed)).join(''))
}

/** The title of a block as a paragraph before it, since neither GitHub nor Jekyll shows one of a fence. */
export function titleHtml({ title }: StepBlock): string {
  return title ? `<p><strong>${escapeHtml(title)}</strong></p>\n\n` : ''
}

export function uploadText({ upload, view, lines }: UploadBlock): string {
  return view === 'whole' ? upload.source : lines.map(({ text }) => text).join('\n')
}

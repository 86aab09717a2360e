import { withFinalNewline } from '../files/text.js'
import type { CommandBlock, UploadBlock } from './blocks.js'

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
  return withFinalNewline(exchanges.map(({ command, output }) => (command && `$ ${command}\n`) + output).join(''))
}

export function uploadText({ upload, view, lines }: UploadBlock): string {
  return view === 'whole' ? upload.source : lines.map(({ text }) => text).join('\n')
}

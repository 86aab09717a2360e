import { withFinalNewline } from '../../files/text.js'
import type { Guide } from '../../model/guide.js'
import { continuationOf } from '../../page/markups/markdown/tree.js'
import { type CommandBlock, type StepBlock, withSingleGaps } from '../blocks.js'
import { filenameComment, withComments } from '../captions.js'
import { type Content, contentOf, type Page } from '../page.js'

const SIGNS = { same: ' ', added: '+', removed: '-', gap: '' }

export function renderMarkdown(page: Page): string {
  const body = assemble(contentOf(page), (content) =>
    content.kind === 'block' ? fenceFor(content.block, page.guide) : content.text,
  )
  return withFinalNewline(page.guide.prose.header + body)
}

/** Joins a page's content. A block is put on lines of its own, inside the list or quote that its directive was in. */
export function assemble(contents: readonly Content[], textOf: (content: Content) => string): string {
  let [done, line] = ['', '']
  /** Set straight after a block: what keeps further text inside the same container. */
  let resume: string | undefined
  for (const content of contents) {
    let text = textOf(content)
    if (content.kind === 'block') {
      const prefix = resume ?? continuationOf(line)
      const opening = resume === undefined && prefix.length === line.length ? '' : `\n${prefix}`
      if (opening) line = line.trimEnd()
      text = opening + text.replace(/\n(?=(\n)?)/g, (_, blank?: string) => `\n${blank ? prefix.trimEnd() : prefix}`)
      resume = prefix
    } else if (resume !== undefined) {
      text = text.replace(/^[ \t]+/, '')
      if (!text) continue
      if (!text.startsWith('\n')) text = `\n${resume}${text}`
      resume = undefined
    }
    const cut = text.lastIndexOf('\n') + 1
    if (cut) {
      done += line + text.slice(0, cut)
      line = ''
    }
    line += text.slice(cut)
  }
  return done + line
}

export function sessionText({ exchanges }: Pick<CommandBlock, 'exchanges'>): string {
  const typed = (command: string): string =>
    command && `$ ${command.replace(/\n(?=(.)?)/g, (_, more?: string) => (more ? '\n> ' : '\n>'))}\n`
  return exchanges.map((exchange) => withComments(exchange, typed, withFinalNewline)).join('')
}

export function codeOf(block: StepBlock, guide: Guide): { language: string; text: string } {
  if (block.kind === 'command') return { language: 'console', text: sessionText(block) }
  const { upload, view, title } = block
  const comment = title ? undefined : filenameComment(guide, upload)
  const lines = withSingleGaps(block.lines).map(({ kind, text }) => `${view === 'diff' ? SIGNS[kind] : ''}${text}\n`)
  return {
    language: view === 'diff' ? 'diff' : upload.language,
    text: (comment ? `${comment}\n\n` : '') + lines.join(''),
  }
}

/** @param titled gives the words after the language, from a title that is safe between double quotes. */
export function fenceFor(
  block: StepBlock,
  guide: Guide,
  titled = (title: string): string => `title="${title}"`,
): string {
  const { language, text } = codeOf(block, guide)
  if (!block.title) return fence(language, text)
  const title = block.title.replace(/["&`\\{}\n]/g, (character) => `&#${character.charCodeAt(0)};`)
  return fence(language || 'text', text, ` ${titled(title)}`)
}

/** A fence that is longer than any run of backticks in it. */
export function fence(language: string, body: string, words = ''): string {
  let longest = 2
  for (const [run] of body.matchAll(/`{3,}/g)) longest = Math.max(longest, run.length)
  const marks = '`'.repeat(longest + 1)
  return `${marks}${language.replace(/[`\s]/g, '')}${words}\n${withFinalNewline(body)}${marks}`
}

import { posix } from 'node:path'
import { stringify } from 'yaml'
import type { Guide } from '../../model/guide.js'
import { templatePattern } from '../../run/environment.js'
import type { CommandBlock, UploadBlock } from '../blocks.js'
import { filenameComment } from '../captions.js'
import { contentOf, type Page } from '../page.js'
import { escapeHtml, terminalText, titleHtml, uploadText } from '../preguide-text.js'

const CTRL_C = '\x03'

export function renderJekyll(page: Page): string {
  const { guide } = page
  let inRaw = false
  const body = contentOf(page).map((content) => {
    if (content.kind === 'block') {
      const { block, step } = content
      return titleHtml(block) + (block.kind === 'command' ? command(block, step.terminal) : upload(block, guide))
    }
    const { kind, text } = content
    if (kind === 'text') for (const [, end] of text.matchAll(/\{%-?\s*(end)?raw\s*-?%\}/g)) inRaw = !end
    if (kind === 'text' || (inRaw && kind !== 'outref')) return text
    if (kind === 'ref')
      return guide.presteps.length ? text.replace(templatePattern(guide.delims), '{% raw %}$&{% endraw %}') : text
    const safe = text.replace(/\{[{%]/g, '{{ "$&" }}')
    return inRaw && safe !== text ? `{% endraw %}${safe}{% raw %}` : safe
  })
  const frontMatter = { ...guide.prose.frontMatter, guide: guide.name, lang: guide.language }
  const yaml = stringify(frontMatter, { sortMapEntries: true, indentSeq: false, lineWidth: 0 })
  return `---\n${yaml}---\n${body.join('')}${footer(guide)}`
}

function base64(text: string): string {
  return Buffer.from(text).toString('base64')
}

function command(block: CommandBlock, terminal: string): string {
  const source = block.exchanges.map(({ command }) => (command ? `${command}\n` : CTRL_C)).join('')
  return `<pre data-command-src="${base64(source)}"><code class="language-.${terminal}">${escapeHtml(terminalText(block))}</code></pre>`
}

function upload(block: UploadBlock, guide: Guide): string {
  const { target, source, terminal, language } = block.upload
  const comment = filenameComment(guide, block.upload)
  const changed = block.lines.flatMap(({ kind, text }) =>
    kind === 'removed' ? [] : kind === 'added' ? `<b>${escapeHtml(text)}</b>\n` : `${escapeHtml(text)}\n`,
  )
  return [
    `<pre data-upload-path="${base64(posix.dirname(target))}"`,
    ` data-upload-src="${base64(posix.basename(target))}:${base64(source)}" data-upload-term=".${terminal}">`,
    `<code class="language-${escapeHtml(language)}">`,
    comment ? `<i class="filename">${escapeHtml(comment)}</i>\n\n` : '',
    block.view === 'diff' ? changed.join('') : escapeHtml(uploadText(block)),
    '</code></pre>',
  ].join('')
}

function footer({ name, language, scenario }: Guide): string {
  if (scenario === null) return ''
  const quoted = JSON.stringify(name).replace(/[<{]/g, (character) => `\\x${character.charCodeAt(0).toString(16)}`)
  return `<script>let pageGuide=${quoted}; let pageLanguage="${language}"; let pageScenario="${scenario}";</script>\n`
}

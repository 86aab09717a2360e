// Where a page's own blocks are the steps, no directive says where those go.
import type { Nodes } from 'mdast'
import { remark } from 'remark'
import type { Guide, Part } from '../model/guide.js'
import { markupOf } from '../page/markups/choose.js'
import type { Block } from '../page/markups/markup.js'
import type { Page } from '../render/page.js'

const FRONT_MATTER = /^---\n(?:.*\n)*?---\n/

/** The guide with a part for each step in place of its block, and the text of those blocks. */
export async function withStepsInPlace(guide: Guide): Promise<Required<Pick<Page, 'guide' | 'asWritten'>>> {
  const page = guide.pages.find(({ file }) => file === guide.prose.file)
  if (!page) return { guide, asWritten: new Map() }
  const { file, text } = page
  const lines = text.split(/(?<=\n)/)
  const stepAtLine = new Map(guide.steps.map(({ shownAt }, index) => [shownAt?.line, index]))
  const plainLines = new Set(linesOfCode(remark().parse(text)))
  const parts: Part[] = []
  const asWritten = new Map<number, string>()
  let done = (FRONT_MATTER.exec(text)?.[0].split('\n').length ?? 1) - 1

  for (const block of await markupOf(file).find(file, text)) {
    const { at } = block
    const index = stepAtLine.get(at.line)
    if (block.kind !== 'block' || index === undefined) continue
    // Within a site's own markup, such as a tab, a block must stand clear in order to be seen as one.
    const staysInPlace = !block.span.isIndented && plainLines.has(at.line)
    const lead = staysInPlace ? lines[at.line - 1]!.slice(0, at.column - 1) : '\n'
    parts.push(
      { kind: 'text', text: lines.slice(done, at.line - 1).join('') + lead },
      { kind: 'step', index, decorators: [], at },
      { kind: 'text', text: staysInPlace ? '\n' : '\n\n' },
    )
    asWritten.set(index, block.lines.join('\n'))
    done = lastLineOf(block)
  }
  parts.push({ kind: 'text', text: lines.slice(done).join('') })
  return { guide: { ...guide, prose: { ...guide.prose, parts } }, asWritten }
}

function lastLineOf({ span, lines }: Block): number {
  return span.fence[1] ?? span.line + lines.length - 1
}

/** The lines at which plain CommonMark has a block of code start. */
function linesOfCode(node: Nodes): number[] {
  if (node.type === 'code') return node.lang ? [node.position!.start.line] : []
  return 'children' in node ? node.children.flatMap(linesOfCode) : []
}

// Where a page's own blocks are the steps, no directive says where those go.
import type { Nodes } from 'mdast'
import { remark } from 'remark'
import type { Position } from '../diagnostics/diagnostic.js'
import type { Guide, Part, Step } from '../model/guide.js'
import { findInPage, type FoundInPage } from '../page/includes/find.js'
import { marginBelow } from '../page/includes/lines.js'
import type { Block, Comment } from '../page/markups/markup.js'
import { lastLineOf, spanOf } from '../page/markups/spans.js'
import type { Page } from '../render/page.js'

const FRONT_MATTER = /^---\n(?:.*\n)*?---\n/

/** The guide with a part for each step in place of its block, and the text of those blocks. */
export async function withStepsInPlace(guide: Guide): Promise<Required<Pick<Page, 'guide' | 'asWritten'>>> {
  const page = guide.pages.find(({ file }) => file === guide.prose.file)
  if (!page) return { guide, asWritten: new Map() }
  const { found, expanded } = await findInPage(page, page.included)
  const { text } = expanded
  const lines = text.split(/(?<=\n)/)
  const stepsOf = stepsByBlock(guide.steps, found)
  const plainLines = new Set(linesOfCode(remark().parse(text)))
  const parts: Part[] = []
  const asWritten = new Map<number, string>()
  let done = (FRONT_MATTER.exec(text)?.[0].split('\n').length ?? 1) - 1

  for (const [place, block] of found.entries()) {
    const indexes = stepsOf.get(block)
    const shown = expanded.found[place]
    if (block.kind !== 'block' || shown?.kind !== 'block' || !indexes?.length) continue
    const { line, column } = shown.at
    // Within a site's own markup, such as a tab, a block must stand clear in order to be seen as one.
    const staysInPlace = !shown.span.isIndented && plainLines.has(line)
    const lead = staysInPlace ? lines[line - 1]!.slice(0, column - 1) : '\n'
    parts.push({ kind: 'text', text: lines.slice(done, line - 1).join('') })
    const starts = indexes.map((index, nth) => (nth ? startIn(block, guide.steps[index]!) : 0))
    for (const [nth, index] of indexes.entries()) {
      parts.push(
        { kind: 'text', text: nth ? marginBelow(lead) : lead },
        { kind: 'step', index, decorators: [], at: block.at },
        { kind: 'text', text: staysInPlace ? '\n' : '\n\n' },
      )
      const end = starts.find((start) => start > starts[nth]!)
      asWritten.set(index, block.lines.slice(starts[nth], end).join('\n'))
    }
    done = lastLineOf(shown)
  }
  parts.push({ kind: 'text', text: lines.slice(done).join('') })
  return { guide: { ...guide, prose: { ...guide.prose, parts } }, asWritten }
}

/** The indexes of each block's steps. Where one include brings in a block twice, each has its share of them. */
function stepsByBlock(steps: readonly Step[], found: FoundInPage['found']): Map<Block | Comment, number[]> {
  const blocks = found.filter((each) => each.kind === 'block')
  const shownAtOf = ({ at, includedAt }: Block): Position => includedAt ?? at
  return new Map(
    blocks.map((block) => {
      const isOwn = (at: Position, shownAt?: Position): boolean =>
        isSameLine(at, block.at) && isSameLine(shownAt, shownAtOf(block))
      const indexes = [...steps.keys()].filter((index) => isOwn(steps[index]!.at, steps[index]!.shownAt))
      const twins = blocks.filter((each) => isOwn(each.at, shownAtOf(each)))
      const share = Math.ceil(indexes.length / twins.length)
      return [block, indexes.slice(twins.indexOf(block) * share).slice(0, share)]
    }),
  )
}

/** The line of its block at which a step's first statement stands. */
function startIn(block: Block, step: Step): number {
  const at = step.kind === 'command' ? step.statements[0]?.at : undefined
  return Math.max(
    0,
    block.lines.findIndex((_, index) => isSameLine(at, spanOf(block, index, 1))),
  )
}

function isSameLine(a: Position | undefined, b: Pick<Position, 'file' | 'line'>): boolean {
  return a?.line === b.line && a.file === b.file
}

/** The lines at which plain CommonMark has a block of code start. */
function linesOfCode(node: Nodes): number[] {
  if (node.type === 'code') return node.lang ? [node.position!.start.line] : []
  return 'children' in node ? node.children.flatMap(linesOfCode) : []
}

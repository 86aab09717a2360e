// Puts what each directive names in its place, or marks it as not expanded.
import { collecting, type Diagnostic, diagnosticsOf, fault, type Position } from '../../diagnostics/diagnostic.js'
import { LIMITS, mebibytes } from '../../files/limits.js'
import type { Unexpanded } from '../markups/markup.js'
import { directivesIn, type Find, masked, type Placed, standingsOf, thoseThatCount } from './directives.js'
import type { IncludedFiles } from './files.js'
import {
  chainOf,
  type Inclusion,
  type Line,
  MARGIN,
  marginBelow,
  positionAt,
  spliced,
  textOf,
  withLead,
} from './lines.js'
import type { Counted } from './parts.js'
import type { Include, Includes } from './syntax.js'

/** A directive, with the lines that it is written in. */
interface Use {
  readonly include: Include
  readonly isInBlock: boolean
  readonly inclusion: Inclusion
  /** As it is written. Of several lines, the first. */
  readonly source: string
}

/** The expansion of one page. */
export class Expansion {
  /** The ranges that its directives have taken. */
  readonly counted: Counted[] = []
  private includeCount = 0
  private size = 0

  constructor(
    private readonly includes: Includes,
    private readonly files: IncludedFiles,
    private readonly find: Find,
  ) {}

  /** @param isAsked whether to expand. If not, the includes are only marked. */
  async expand(lines: readonly Line[], isAsked: boolean, isInBlock = false): Promise<readonly Line[]> {
    const texts = lines.map(({ text }) => text)
    const directives = directivesIn(texts, this.includes).filter(
      (each) => isAsked || (each.kind === 'include' && !each.isOnlyIfAsked),
    )
    if (!directives.length) return lines
    const placed = isInBlock
      ? directives.map((directive): Placed => ({ directive, standing: 'block' }))
      : await standingsOf(directives, texts, this.includes, this.find)

    const changes: [Placed, Change][] = []
    for (const each of thoseThatCount(placed)) changes.push([each, await this.changeFor(each, lines, isAsked)])
    // From the end, so that a change moves no directive that is still to come, even in its own line.
    const groups = lines.map((line): readonly Line[] => [line])
    for (const [{ directive }, change] of changes.reverse()) {
      const [host, ...later] = groups[directive.first]!
      if (!host) continue
      groups.fill([], directive.first, directive.last + 1)
      groups[directive.first] = change(host).concat(later)
    }
    return groups.flat()
  }

  private async changeFor(
    { directive, standing, isAlone }: Placed,
    lines: readonly Line[],
    isAsked: boolean,
  ): Promise<Change> {
    const { first, last, start, end } = directive
    if (standing === 'hidden') return (host) => [isAsked ? { ...host, text: masked(host.text, directive) } : host]
    if (directive.kind === 'escape')
      return (host) =>
        directive.isWholeLine ? [] : [{ ...host, text: host.text.slice(0, start) + host.text.slice(end) }]

    const line = lines[first]!
    const inclusion = { at: positionAt(line, start + 1), outer: line.via, isWholeFile: directive.isWholeFile }
    const source = line.text.slice(start, first === last ? end : undefined).trim()
    const use: Use = { include: directive, isInBlock: standing === 'block', inclusion, source }
    if (!isAsked && !isAlone && !directive.block && !(await this.isWorthReporting(use)))
      return (host) => [host, ...lines.slice(first + 1, last + 1)]
    if (!isAsked) return this.marking(use)
    try {
      return this.inserting(use, await this.take(use))
    } catch (error) {
      // A page that is too large has one fault for each of its own directives, and not thousands from deep inside.
      if (inclusion.outer && this.isOverLimit) throw error
      return this.marking(use, { ...diagnosticsOf(error)[0]!, code: 'include' })
    }
  }

  /** Whether an include keeps anything from being tested. */
  private async isWorthReporting(use: Use): Promise<boolean> {
    // A block may write a page that has an include. The file is then the reader's, and not the project's.
    if (use.isInBlock) return collecting([], () => this.files.read(use.include, use.inclusion.at)) !== undefined
    try {
      const found = await this.find(textOf(await this.take(use)))
      return found.some((each) => each.kind === 'block' || each.text.startsWith('guide:'))
    } catch (error) {
      return diagnosticsOf(error).length > 0
    }
  }

  /** The lines that a directive brings in, with their own includes expanded. There is at least one. */
  private async take({ include, inclusion, isInBlock }: Use): Promise<readonly Line[]> {
    const { at } = inclusion
    this.includeCount++
    this.checkLimits(at)
    const whole = this.files.read(include, at)
    const part = include.select(whole)
    if (part.counted) this.counted.push(part.counted)
    const own = part.lines.map((line) => ({ ...line, via: inclusion }))
    this.size += own.reduce((sum, { text }) => sum + text.length + 1, 0)
    this.checkLimits(at)

    const isVerbatim = Boolean(include.block ?? include.isVerbatim)
    if (!isVerbatim) this.checkNesting(inclusion, own)
    const lines = isVerbatim ? own : await this.expand(own, true, isInBlock)
    if (lines.length) return lines
    return [{ text: '', file: whole.file, line: part.line, added: 0, removed: '', via: inclusion, kind: 'vacant' }]
  }

  private get isOverLimit(): boolean {
    return this.includeCount > LIMITS.includes || this.size > LIMITS.includedBytes
  }

  private checkLimits(at: Position): void {
    if (!this.isOverLimit) return
    const limit = this.size > LIMITS.includedBytes ? mebibytes(LIMITS.includedBytes) : `${LIMITS.includes} includes`
    throw fault(
      'include',
      at,
      `with this include the page is over the limit of ${limit}. Include less, or split the page.`,
    )
  }

  private checkNesting(inclusion: Inclusion, lines: readonly Line[]): void {
    const { at } = inclusion
    const chain = chainOf(inclusion).map((each) => each.at)
    const again = chain.findIndex(({ file, line }) => lines.some((each) => each.line === line && each.file === file))
    if (again >= 0) {
      const names = [...chain.slice(again), chain[again]!].map(({ file }) => this.files.nameOf(file))
      throw fault('include', at, `the includes go in a circle: ${names.join(' → ')}. Remove one of them.`)
    }
    if (chain.length > LIMITS.includeNesting)
      throw fault(
        'include',
        at,
        `includes are nested more than ${LIMITS.includeNesting} deep. Include the file from further out.`,
      )
  }

  private inserting(use: Use, inner: readonly Line[]): Change {
    const { block, repeats, start, end, first, last } = use.include
    if (block) return (host) => this.blockOf(use, host, inner)
    return (host) => {
      const before = host.text.slice(0, start)
      const lead = repeats === 'all' ? before : repeats === 'margin' ? marginBelow(before) : ''
      return spliced(host, [before, first === last ? host.text.slice(end) : ''], inner, lead)
    }
  }

  /** In the prose a directive becomes a block, so that the markup says which tab it is in and what comes before it. */
  private marking(use: Use, problem?: Diagnostic): Change {
    const { include, isInBlock, source } = use
    const unexpanded: Unexpanded = { directive: source, isProse: !isInBlock && !include.block, fault: problem }
    if (isInBlock) return (host) => [{ ...host, unexpanded }]
    return (host) => this.blockOf(use, host, [{ ...host, text: source, kind: 'made' }], unexpanded)
  }

  private blockOf({ include, inclusion }: Use, host: Line, inner: readonly Line[], unexpanded?: Unexpanded): Line[] {
    const { block, first, last, start, end } = include
    const texts = inner.map(({ text }) => text)
    const [opening, closing] = this.includes.marksAround(block?.info ?? '', texts)
    const [before, after] = [host.text.slice(0, start), first === last ? host.text.slice(end) : '']
    const margin = marginBelow(before)
    const made = (text: string): Line => ({ ...host, text, kind: 'made', unexpanded: undefined })
    const startsLine = MARGIN.exec(before)![0] === before
    const opens = { at: inclusion.at, isTitleOfTab: block?.isTitleOfTab }
    return [
      ...(startsLine ? [] : [made(before)]),
      { ...made((startsLine ? before : margin) + opening), opens, unexpanded },
      ...inner.map((line) => withLead(margin, line)),
      { ...made(margin + closing), line: host.line + last - first },
      ...(after.trim() ? [made(margin + after.trim())] : []),
    ]
  }
}

/** The lines that take the place of a directive's, given the first of those. */
type Change = (host: Line) => Line[]

// A rule that matches nothing is mistyped, or its page has changed. Either way, a block is not checked as was meant.
import { type Diagnostic, type Position, positionsIn, startOf } from '../diagnostics/diagnostic.js'
import { readTextOrEmpty } from '../files/text.js'
import { type BlockRule, describeRule, type StyleRule } from '../model/options/block-rules.js'
import type { PageStyle } from '../model/options/page-style.js'
import type { Project } from '../model/project.js'
import { findPages } from './find-pages.js'
import { currentPages, hasOwnRules } from './remembered-pages.js'

export interface UnusedRule extends Diagnostic {
  readonly isStrict: boolean
}

/** Entries may share a rule, which then need match in only one of them. */
export async function unusedRules(project: Project): Promise<UnusedRule[]> {
  const styles = project.pages.filter(hasOwnRules)
  if (!styles.length) return []
  const [matched, used] = [new Set<BlockRule | undefined>(), new Set<BlockRule | undefined>()]
  for (const [file, { style, chapters = [file] }] of await findPages(project)) {
    if (!hasOwnRules(style) || chapters[0] !== file) continue
    const { pages } = await currentPages(chapters, style, project)
    for (const decision of pages.flatMap(({ decisions }) => decisions))
      for (const rule of decision.matched) {
        matched.add(rule.given)
        if (typeof decision.role === 'object' || saysWhatABlockIs(rule)) used.add(rule.given)
      }
  }
  return styles.flatMap((style) =>
    style.rules.flatMap((rule) => {
      if (!rule.given || used.has(rule.given)) return []
      used.add(rule.given)
      return faultOf(rule, matched.has(rule.given), style, project)
    }),
  )
}

function saysWhatABlockIs({ sets }: StyleRule): boolean {
  return [sets.skip, sets.file, sets.output, sets.run].some((value) => value !== undefined)
}

function faultOf(rule: StyleRule, hasMatched: boolean, style: PageStyle, project: Project): UnusedRule {
  const pages = style.include.join(', ')
  const problem = hasMatched
    ? `matches only blocks of ${pages} that are no steps, and so does nothing. Give it a file, or match the block of commands.`
    : `matches no block of ${pages}. Mend it, or remove it.`
  const isStrict = style.settings.strict ?? project.strict ?? false
  return { code: 'unused', at: placeOf(rule, project), message: `the rule ${describeRule(rule)} ${problem}`, isStrict }
}

/** A config is a program, so a rule can only be sought by its text. */
function placeOf({ when }: StyleRule, { configFile, root }: Project): Position {
  if (configFile === undefined) return startOf(root)
  const text = readTextOrEmpty(configFile)
  const spellings = Object.values(when)
    .flat()
    .flatMap((wanted) =>
      typeof wanted === 'string' ? ["'", '"', '`'].map((quote) => quote + wanted + quote) : `/${wanted.source}/`,
    )
  const offsets = [...spellings, 'blocks'].map((spelling) => text.indexOf(spelling))
  return positionsIn(configFile, text)(offsets.find((offset) => offset >= 0) ?? 0)
}

import { type Diagnostic, messageOf, startOf } from '../diagnostics/diagnostic.js'
import type { Guide } from '../model/guide.js'
import type { Project } from '../model/project.js'
import type { ProseFile } from './prose/prose.js'

/** What the project's `rules` find in a guide. */
export async function applyRules(guide: Guide, { rules = [] }: Project): Promise<Diagnostic[]> {
  const start = startOf(guide.prose.file)
  const found: Diagnostic[] = []
  for (const [key, rule] of Object.entries(rules)) {
    try {
      for (const finding of [(await rule(structuredClone(guide))) ?? []].flat())
        found.push(
          typeof finding === 'string'
            ? { code: 'project-rule', at: start, message: finding }
            : { code: 'project-rule', at: finding.at ?? start, message: finding.message },
        )
    } catch (error) {
      found.push({
        code: 'config',
        at: start,
        message: `the rule ${rule.name || key} threw: ${messageOf(error)}. Mend the rule.`,
      })
    }
  }
  return found
}

/** What the project's `remarkPlugins` say of a prose file. */
export async function applyRemarkPlugins(
  { file, text, frontMatter }: Pick<ProseFile, 'file' | 'text' | 'frontMatter'>,
  { remarkPlugins = [] }: Project,
): Promise<Diagnostic[]> {
  if (!remarkPlugins.length) return []
  const { remark } = await import('remark')
  // Front matter is not Markdown. It is cut off, and the lines that it took are added back to each message.
  const skipped = text.slice(0, frontMatter.end).split('\n').length - 1
  const at = (line = 1, column = 1): Diagnostic['at'] => ({ file, line: line + skipped, column })
  try {
    const processor = remark()
    processor.use({ plugins: remarkPlugins as never })
    const { messages } = await processor.process({ path: file, value: text.slice(frontMatter.end) })
    return messages.map(({ line, column, reason, ruleId }) => ({
      code: 'project-rule',
      at: at(line, column),
      message: ruleId ? `${reason} (${ruleId})` : reason,
    }))
  } catch (error) {
    const { line, column } = error as { line?: number; column?: number }
    return [{ code: 'config', at: at(line, column), message: `a remark plugin stopped: ${messageOf(error)}` }]
  }
}

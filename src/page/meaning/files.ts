// Blocks that write, change or show a file.
import { collecting } from '../../diagnostics/diagnostic.js'
import type { BlockOptions } from '../../model/options/block-rules.js'
import type { Block } from '../markups/markup.js'
import { readStepOptions, type Words } from './fence-options.js'
import { placeOf, type SavedFile } from './items.js'
import type { Claim } from './rules/ruling.js'
import { fileNamedBy } from './titles.js'

const ONE_WORD = String.raw`(?:"([^"$\`\\]+)"|'([^']+)'|([^\s"'$\`\\;&|<>()*?[\]{}#+-][^\s"'$\`\\;&|<>()*?[\]{}]*))`
const NO_MORE = String.raw`\s*(?:\s#.*)?$`
const CAT = new RegExp(String.raw`^\s*cat\s+${ONE_WORD}${NO_MORE}`)
const EDITORS = String.raw`nano|pico|vi|vim|nvim|emacs|emacsclient|micro|hx|code|codium|subl|zed|gedit|kate|mate|notepad|open -[et]|"?\$\{?(?:EDITOR|VISUAL)(?::-\w+)?\}?"?`
const EDITOR = new RegExp(String.raw`^\s*(?:${EDITORS})(?:\s+[-+]\S*)*\s+${ONE_WORD}(?:\s*&)?${NO_MORE}`)

export function staysInside(target: string): boolean {
  return !/^(\/|~(?!\/)|\$[A-Z_]+\/)|(^|\/)\.\.(\/|$)|\0|\/$/.test(target)
}

/** The file of a command that does nothing but print one. */
export function filePrintedBy(command: string): string | undefined {
  return CAT.exec(command)?.slice(1).find(Boolean)
}

/** The file of a command that does nothing but open one in an editor. `code .` opens a folder. */
export function fileOpenedBy(command: string): string | undefined {
  const file = EDITOR.exec(command)?.slice(1).find(Boolean)
  return file !== undefined && /(?:^|\/)\.{0,2}$/.test(file) ? undefined : file
}

export function savedFile(
  block: Block,
  { target, match }: Claim & { role: 'file' },
  words: Words,
  byRules: BlockOptions,
  comparators: readonly string[],
): SavedFile {
  const heading = match?.rule.when.namesFile ? fileNamedBy(block)!.heading : 0
  const item: SavedFile = { ...placeOf(block), role: 'file', block, target, heading }
  item.options = collecting(item.faults, () => readStepOptions(words, byRules, comparators, block.at))
  // Only the fence's own word may name any path, which in a container is of use.
  if (words.get('file') !== target && !staysInside(target))
    item.skipped = { reason: `${target} is outside the guide's folder, so it is not written`, isOnPurpose: false }
  return item
}

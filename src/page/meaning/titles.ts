// Whether the title of a block is the name of a file, or only a label such as `Node.js` or `npm/yarn`.
import { SHELL_LANGUAGES } from '../../model/options/page-style.js'
import type { Block, Comment } from '../markups/markup.js'
import { languageOf } from './form.js'

const FILE_NAME =
  /^(?:~?\.{0,2}\/)?(?:[\w@.+()[\]$-]+\/)*(?:[\w@.+()[\]$-]*\.[A-Za-z][\w-]*|[A-Z][a-z]+file|justfile|LICENSE)$/
/** A path with no extension is a file's when it has more than one part, as `bin/run` has. */
const PATH = /^(?:~?\.{0,2}\/)?(?:[a-z_.][\w.-]*\/)+[a-z_][\w-]*$/
/** Scripts, and the settings that authors colour as if they were scripts. */
const IN_SHELL_SYNTAX =
  /(?:\.(?:sh|bash|zsh|bats|env|conf|cfg|ini|txt|properties|toml|ya?ml|json)|file)$|(?:^|\/)\.[a-z]|^[~.]*\/|(?:^|\/)(?:bin|scripts?|hooks)\//
const PRODUCT = /^(?:[A-Z][\w-]*\.(?:js|JS|io|NET)|\.NET)$/

/** Starlight takes such a first line for the title. */
const NAME_IN_COMMENT = /^(?:\/\/|#|--|<!--|\/\*) +(\S+\.[A-Za-z]\w*)(?: +(?:-->|\*\/))?\s*$/

/** The file that a block's title names. `heading` is how many of its first lines do nothing but that. */
export function fileNamedBy({ title, lines }: Block): { target: string; heading: number } | undefined {
  if (isFileName(unmarked(title ?? ''))) return { target: unmarked(title!), heading: 0 }
  const named = title === undefined ? NAME_IN_COMMENT.exec(lines[0] ?? '')?.[1] : undefined
  return named && FILE_NAME.test(named) ? { target: named, heading: 1 } : undefined
}

/** A name without the marks of code, emphasis or quotation around it. */
export function unmarked(name: string): string {
  return name.replace(/^([`*"']+)(.+?)[`*"']+[:,.]?$/, '$2')
}

function isFileName(title: string): boolean {
  return FILE_NAME.test(title) || PATH.test(title)
}

/** The same blocks, with an empty title where that is a label which could be taken for a file's name. */
export function withoutLabels(found: readonly (Block | Comment)[]): (Block | Comment)[] {
  const blocks = found.filter((each) => each.kind === 'block')
  const labelledSets = new Set(blocks.filter(({ title = '' }) => !isFileName(title)).map(setOf))
  const isLabel = (block: Block): boolean => {
    const { title = '', lines } = block
    const set = setOf(block)
    if (!isFileName(title) || lines[0]?.startsWith('#!')) return false
    // `App.js` is as good a name as `Node.js`, so only a tab such as `Deno` beside it tells them apart.
    if (!SHELL_LANGUAGES.includes(languageOf(block)))
      return set !== undefined && labelledSets.has(set) && PRODUCT.test(title)
    return set === undefined ? PRODUCT.test(title) : !IN_SHELL_SYNTAX.test(title)
  }
  return found.map((each) => (each.kind === 'block' && isLabel(each) ? { ...each, title: '' } : each))
}

/** The set of tabs in which the block's title is the label of its tab. */
function setOf({ tabs, title }: Block): number | undefined {
  const tab = tabs.at(-1)
  return tab && tab.label === title ? tab.group : undefined
}

// Finds the blocks of a page among other files, with no build.
import { relative } from 'node:path'
import { styleOf } from '../../../src/model/options/page-style.js'
import { findInPage } from '../../../src/page/includes/find.js'
import { Folder } from '../../support/folder'
import { text } from '../../support/page-reading'

export { fence, indent, text } from '../../support/page-reading'

export const FIVE = text('one', 'two', 'three', 'four', 'five')

export class Site extends Folder {
  async find(lines, { includes = true, name = 'docs/page.md' } = {}) {
    this.write({ [name]: text(lines) })
    const style = styleOf({ include: name, includes: includes ?? undefined })
    const result = await findInPage({ file: this.path(name), text: text(lines), style, root: this.root })
    const blocks = result.found.filter(({ kind }) => kind === 'block')
    const faults = blocks.flatMap(({ unexpanded }) => unexpanded?.fault ?? [])
    return { ...result, blocks, faults: faults.map(({ at, message }) => `${this.placeOf(at)}: ${message}`) }
  }

  /** The lines of each block, joined by `|`, or else the faults. */
  async shown(lines, options) {
    const { blocks, faults } = await this.find(lines, options)
    return faults.length ? faults.join('\n') : blocks.map((block) => block.lines.join('|')).join('\n')
  }

  placeOf({ file, line, column }) {
    return [relative(this.root, file), line, column].filter(Boolean).join(':')
  }
}

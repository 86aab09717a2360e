// Reads a page from the source, with no build. pages.ts adds running it.
import { report } from '../../src/files/report.js'
import { resolveProject } from '../../src/model/project.js'
import { discover } from '../../src/read/discover.js'
import { loadGuides } from '../../src/read/load.js'
import { Folder } from './folder'

export const text = (...lines) => `${lines.flat(9).join('\n')}\n`
export const fence = (info, ...lines) => [`\`\`\`${info}`, ...lines, '```', '']
export const indent = (margin, ...lines) => lines.flat(9).map((line) => (line ? margin + line : margin.trimEnd()))

export class Page extends Folder {
  /** @param style the fields of its entry. Without them it is matched by a plain glob. */
  constructor(lines, style, name = 'README.md') {
    super({ [name]: typeof lines === 'string' ? lines : text(lines) })
    this.name = name
    this.project = resolveProject(this.root, { markdown: style ? { include: name, ...style } : name })
  }

  get text() {
    return this.read(this.name)
  }

  async load() {
    const [source] = await discover(this.project)
    let blocks
    const guides = await loadGuides(source, this.project, {
      onBlocks: (listed) => (blocks = listed.map(({ printed }) => printed)),
    })
    const faults = guides[0].leftOut.flatMap((each) => each.faults)
    return { guides, blocks, steps: guides[0].steps, leftOut: guides[0].leftOut, faults: report(faults, this.root) }
  }
}

/** Each command that will run, followed by the lines that are shown under it. */
export function gist(steps) {
  return steps.flatMap(({ statements = [] }) =>
    statements.map(({ command, expected }) => [command, ...(expected?.lines ?? [])]),
  )
}

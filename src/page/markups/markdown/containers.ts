// The markup with which sites put blocks into notes and tabs. Most of it opens and closes on lines of its own.
import type { Tab } from '../markup.js'

export interface Container {
  /** What closes it: the name of a tag, or a mark such as `:::`. */
  readonly closer: string
  readonly name: string
  /** What else its author may know it by: its title, or its classes. */
  readonly aliases: readonly string[]
  readonly line: number
  /** Set when it is a tab. */
  readonly tab?: Tab
}

const TAB = /^(tab|tab-?item|tab-?pane|tabs\.tab|code-?group-?item|group-tab|code-?tab)$/i
const TAB_SET = /^(tabs|tab-set|tab-?group|tab-?pane|code-?group|code-?tabs)$/i
const CODE_GROUP = /^(code-?group|tab-set-code)$/i
/** HTML that holds blocks. Other elements are often left open. */
const ELEMENTS = /^(?:[A-Z].*|details|div|section|aside)$/
/** Deeper than this, something was left open. */
const DEEPEST = 50

const ATTRIBUTES = String.raw`((?:"[^"]*"|'[^']*'|\{[^<>]*?\}(?=[\s/>])|[^<>"'])*)`
const TAG = new RegExp(String.raw`<(/?)([A-Za-z][\w.-]*)(?=[\s/>])${ATTRIBUTES}>`, 'g')
export const SHORTCODE = /^\{(?:\{[<%]|%-?)\s*(\/|end)?([\w-]+)(.*?)(?:[>%]\}|%)\}\s*$/
const MARKED = /^(:{3,}|\/{3,})\s*(?:\{([\w:-]+)\}|([\w-]+)|(?=\{(?:#\S+\s+)?\.([\w-]+)))?\s*(?:\|\s*)?(.*)$/

/** The containers that are open at a place in a page, the outermost first. */
export class Containers {
  constructor(
    private readonly open: readonly Container[] = [],
    /** The set of a tab that has just been closed. Where no container holds a set, the next tab joins that one. */
    private readonly lastGroup?: number,
  ) {}

  get tabs(): Tab[] {
    return this.open.flatMap(({ tab }) => tab ?? [])
  }

  get innermost(): Container | undefined {
    return this.open.at(-1)
  }

  get names(): string[] {
    return this.open.flatMap(({ name, aliases }) => [name, ...aliases])
  }

  /** The page itself, which is no container, is always open. */
  has(container: Container | undefined): boolean {
    return !container || this.open.includes(container)
  }

  /** Whether authors indent here as they please. */
  get isLoose(): boolean {
    return this.open.length > 0 && this.open.at(-1)!.closer !== 'indent'
  }

  /** The line of the code group that this is in. There each block is a tab, with its title as the label. */
  get codeGroup(): number | undefined {
    const inner = this.open.at(-1)
    return inner && CODE_GROUP.test(inner.name) ? inner.line : undefined
  }

  /** These containers after some content, which ends a run of tabs. */
  afterContent(): Containers {
    return this.lastGroup === undefined ? this : new Containers(this.open)
  }

  opening(closer: string, name: string, line: number, label?: string, classes: readonly string[] = []): Containers {
    const inner = this.open.at(-1)
    const group = inner && !inner.tab && TAB_SET.test(inner.name) ? inner.line : (this.lastGroup ?? line)
    const tab = label && TAB.test(name) ? { group, label: label.trim() } : undefined
    const aliases = [...classes, label?.trim().replace(/^\[(.*)\]$/, '$1') ?? ''].filter(Boolean)
    return new Containers([...this.open.slice(-DEEPEST), { closer, name, aliases, line, tab }])
  }

  closing(closer: string): Containers {
    const index = this.open.findLastIndex((each) => each.closer === closer)
    return index < 0 ? this : new Containers(this.open.slice(0, index), this.open[index]!.tab?.group)
  }

  /** These containers after a line that only opens or closes some. For any other line there is no result. */
  after(text: string, line: number): Containers | undefined {
    const [, mark, directive, word, firstClass, argument = ''] = MARKED.exec(text) ?? []
    const name = directive ?? word ?? firstClass
    const classes = argument.startsWith('{') ? (argument.match(/(?<=[{\s]\.)[\w-]+/g) ?? []) : []
    if (mark) return name ? this.opening(mark[0]!, name, line, argument, classes) : this.closing(mark[0]!)

    const [, end, shortcode, attributes = ''] = SHORTCODE.exec(text) ?? []
    if (shortcode && end) return this.closing(shortcode)
    if (shortcode) return /tab/i.test(shortcode) ? this.opening(shortcode, shortcode, line, labelIn(attributes)) : this

    // VuePress and a plugin of VitePress start each tab with a line, and never close one.
    const label = /^(?:==|@tab(?::active)?) +(.+)/.exec(text)?.[1]
    if (label && this.open.slice(-2).some(({ name }) => TAB_SET.test(name)))
      return this.closing('next tab').opening('next tab', 'tab', line, label)

    return /^<\/?[A-Za-z][\w.-]*([\s/>]|$)/.test(text) ? afterTags(this, text, line) : undefined
  }
}

function afterTags(before: Containers, text: string, line: number): Containers {
  let containers = before
  for (const [, slash, name = '', attributes = ''] of text.matchAll(TAG)) {
    if (slash) containers = containers.closing(name)
    else if (ELEMENTS.test(name) && !attributes.endsWith('/'))
      containers = containers.opening(name, name, line, labelIn(attributes), classesIn(attributes))
  }
  return containers
}

function classesIn(attributes: string): string[] {
  return /(?:^|\s)(?:class|className|type)=["']([^"']*)/.exec(attributes)?.[1]!.split(/\s+/) ?? []
}

function labelIn(attributes: string): string | undefined {
  for (const name of ['label', 'title', 'name', 'header', 'tabName', 'value']) {
    const match = new RegExp(String.raw`(?:^|\s)${name}=\{?(["'])(.*?)\1`).exec(attributes)
    if (match) return match[2]
  }
  return /^\s*"([^"]+)"/.exec(attributes)?.[1]
}

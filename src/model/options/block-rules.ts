// A rule gives options to the blocks that it matches, so that no page needs an edit.
import type { PLAIN_EDITS } from '../edit.js'
import { listOf, type OneOrMore } from './settings.js'

/** A pattern, a text, or a list of which one must match. */
export type TextMatch = OneOrMore<RegExp | string>

/** All that are given must match. A text must be the whole, but in `after` and `content` it may be a part. */
export interface BlockConditions {
  /** A statement of the block. */
  readonly command?: TextMatch
  /** The text between the block before and this one, with each run of white space as one space. */
  readonly after?: TextMatch
  readonly content?: TextMatch
  readonly language?: TextMatch
  readonly title?: TextMatch
  /** A heading that the block stands under, at any level, or the name of a container around it. */
  readonly within?: TextMatch
  /** The page's path. A text is a glob. */
  readonly page?: TextMatch
}

/** In a text, `$1` is the first group of the rule's pattern. `false` keeps later rules from setting the option. */
export interface BlockOptions {
  /** The name of the block's test. */
  readonly name?: string
  readonly skip?: boolean
  /** Run the block, whatever its language. */
  readonly run?: boolean
  /** The block is the output of the commands before it. With `'below'` it has commands, a blank line, and their output. */
  readonly output?: boolean | 'below'
  /** The file that the block writes, changes or shows. */
  readonly file?: string | false
  /**
   * How the block changes its file.
   * @default 'write', or 'patch' for a diff
   */
  readonly edit?:
    | (typeof PLAIN_EDITS)[number]
    | { readonly after: RegExp | string }
    | { readonly before: RegExp | string }
    | { readonly endOf: RegExp | string }
  /** Shell text to run unseen first, for a step that only the prose gives. */
  readonly before?: string
  /** What the block's last statement prints when it is ready. It then goes on running beside the page's shell. */
  readonly server?: RegExp | string | false
  readonly exit?: OneOrMore<number> | 'any' | 'shown'
  readonly unordered?: boolean
  readonly compare?: OneOrMore<string>
  readonly timeout?: string
  readonly retry?: string
  readonly terminal?: string
  /** As `server`, for a statement that keeps its terminal busy. */
  readonly until?: RegExp | string
}

export interface BlockRule extends BlockOptions {
  readonly when: BlockConditions
}

export const FILE_WAYS = ['titles', 'editors', 'cat'] as const
export type FileWay = (typeof FILE_WAYS)[number] | RegExp

/** The conditions of a rule, with two that only shorthands have. */
export type Conditions = { readonly [Name in keyof BlockConditions]: readonly (RegExp | string)[] } & {
  /** As `after`, with the white space as the page has it. */
  readonly textBefore?: readonly RegExp[]
  /** The block's title is a file's name, which is then the first group. */
  readonly namesFile?: readonly []
}

/** A rule of `blocks`, or one for which another field of the entry is a shorthand. */
export interface StyleRule {
  /** How `check` names it, such as `blocks[2]` or `skip`. */
  readonly label: string
  readonly when: Conditions
  readonly sets: BlockOptions
  /** As the config has it. A shorthand has none. */
  readonly given?: BlockRule
}

interface RuleFields {
  readonly blocks?: readonly BlockRule[]
  readonly skip?: OneOrMore<RegExp>
  readonly output?: OneOrMore<RegExp>
  readonly files?: boolean | OneOrMore<FileWay>
}

/** Makes a block in the language `output` the output of the commands before it. */
export const BY_LANGUAGE: StyleRule = { label: 'its language', when: { language: ['output'] }, sets: { output: true } }

export function waysOf({ files = false }: RuleFields): FileWay[] {
  return typeof files === 'boolean' ? (files ? ['titles'] : []) : listOf(files)
}

/** All the rules of an entry, in the order in which they count. */
export function rulesOfEntry(entry: RuleFields): StyleRule[] {
  const { blocks = [], skip, output } = entry
  const files = waysOf(entry).flatMap((way): Conditions[] => {
    if (typeof way !== 'string') return [{ textBefore: [stateless(way)] }]
    return way === 'titles' ? [{ namesFile: [] }] : []
  })
  return [
    ...blocks.map(ruleOf),
    ...listOf(skip).map((each) => ({ label: 'skip', when: { command: [stateless(each)] }, sets: { skip: true } })),
    ...listOf(output).map((each) => ({
      label: 'output',
      when: { textBefore: [stateless(each)] },
      sets: { output: true },
    })),
    ...files.map((when) => ({ label: 'files', when, sets: { file: '$1' } })),
    BY_LANGUAGE,
  ]
}

function ruleOf(given: BlockRule, index: number): StyleRule {
  const { when, ...sets } = given
  const conditions = Object.entries(when as Record<string, TextMatch | undefined>).flatMap(([name, wanted]) =>
    wanted === undefined
      ? []
      : [[name, listOf(wanted).map((each) => (typeof each === 'string' ? each : stateless(each)))]],
  )
  return { label: `blocks[${index}]`, when: Object.fromEntries(conditions) as Conditions, sets, given }
}

/** A pattern with the flag `g` or `y` would remember where it last matched. */
export function stateless({ source, flags }: RegExp): RegExp {
  return new RegExp(source, flags.replace(/[gy]/g, ''))
}

/** The rule as a person would know it in the config, such as `blocks[2] { within: 'Exercises' }`. */
export function describeRule({ label, when, given }: StyleRule): string {
  const written = (wanted: readonly (RegExp | string)[]): string => {
    const each = wanted.map((one) => (typeof one === 'string' ? `'${one}'` : String(one))).join(', ')
    return wanted.length === 1 ? each : `[${each}]`
  }
  if (given)
    return `${label} { ${Object.entries(when)
      .map(([name, wanted]) => `${name}: ${written(wanted)}`)
      .join(', ')} }`
  const pattern = when.command ?? when.textBefore
  return pattern ? `${label}: ${written(pattern)}` : when.namesFile ? `${label}: 'titles'` : label
}

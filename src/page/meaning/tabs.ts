// Tabs that hold commands are alternatives. This says which items run in each scenario.
import type { PageStyle } from '../../model/options/page-style.js'
import type { Tab } from '../markups/markup.js'
import type { Item, Skipped } from './items.js'

export interface Alternative {
  /** There is none for a page that has no alternatives. */
  readonly label: string | null
  readonly items: readonly Item[]
}

/** Every scenario runs the whole page, so their number must not grow with its size. */
const MOST_SCENARIOS = 16

/** An item that is in no scenario is marked as skipped, and is listed in the first. */
export function alternativesOf(items: readonly Item[], { isPlainGlob, tabs: wanted }: PageStyle): Alternative[] {
  const groups = isPlainGlob ? new Map<string, Choices>() : groupsIn(items)
  if (!groups.size) return [{ label: null, items }]
  const present = new Set([...groups.values()].flatMap((choices) => [...choices.keys()]))
  const labels = (wanted === 'each' ? [...present] : wanted.filter((label) => present.has(label))).slice(
    0,
    MOST_SCENARIOS,
  )

  const selections = (labels.length ? labels : [null]).map((label) => {
    const chosen = new Map([...groups].map(([group, choices]) => [group, choose(choices, label, wanted)]))
    const isChosen = (item: Item): boolean =>
      item.tabs.every(
        (tab) => !groups.get(setOf(item, tab))?.has(tab.label) || chosen.get(setOf(item, tab)) === tab.label,
      )
    return { label, members: new Set(items.filter(isChosen)) }
  })
  for (const item of items) {
    if (selections.some(({ members }) => members.has(item))) continue
    item.skipped ??= whyUnchosen(item, wanted)
    selections[0]!.members.add(item)
  }
  return selections.map(({ label, members }) => ({ label, items: items.filter((item) => members.has(item)) }))
}

/** The labels of one set's tabs that hold commands, each with the labels of the tabs inside it. */
type Choices = Map<string, Set<string>>

/** Tells a set of tabs from those of other chapters too. */
function setOf({ shownAt }: Item, { group }: Tab): string {
  return `${group} ${shownAt.file}`
}

function groupsIn(items: readonly Item[]): Map<string, Choices> {
  const groups = new Map<string, Choices>()
  for (const item of items) {
    const { role, tabs } = item
    if (role !== 'commands' && role !== 'hidden') continue
    for (const [depth, own] of tabs.entries()) {
      const [group, label] = [setOf(item, own), own.label]
      const choices = groups.get(group) ?? new Map<string, Set<string>>()
      const inner = choices.get(label) ?? new Set()
      for (const tab of tabs.slice(depth + 1)) inner.add(tab.label)
      groups.set(group, choices.set(label, inner))
    }
  }
  return groups
}

/** The tab of that label, else one that leads to it, else the first that may run. */
function choose(choices: Choices, label: string | null, wanted: PageStyle['tabs']): string | undefined {
  if (label === null) return undefined
  if (choices.has(label)) return label
  const own = [...choices.keys()]
  const leading = own.find((each) => choices.get(each)!.has(label))
  return leading ?? (wanted === 'each' ? own[0] : wanted.find((each) => choices.has(each)))
}

function whyUnchosen({ tabs }: Item, wanted: PageStyle['tabs']): Skipped {
  const unlisted = wanted === 'each' ? undefined : tabs.find(({ label }) => !wanted.includes(label))
  if (unlisted) return { reason: `the tab "${unlisted.label}" is not in tabs`, isOnPurpose: true }
  return {
    reason: `no scenario has the tab "${tabs.at(-1)!.label}": list the labels to run in tabs`,
    isOnPurpose: false,
  }
}

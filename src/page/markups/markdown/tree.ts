import type { Nodes } from 'mdast'

/** Every node of a Markdown text, in source order. The tree serves for positions only: it is never printed. */
export async function nodesOf(text: string): Promise<Nodes[]> {
  const { remark } = await import('remark')
  const nodes: Nodes[] = []
  const pending: Nodes[] = [remark().parse(text)]
  for (let node = pending.pop(); node; node = pending.pop()) {
    nodes.push(node)
    if ('children' in node) for (const child of node.children.toReversed()) pending.push(child)
  }
  return nodes
}

/** What must stand before further lines to keep them in the list or quote that `start`, the start of a line, opens. */
export function continuationOf(start: string): string {
  const container = /^(?:[ \t]|>|(?:[-+*]|\d{1,9}[.)])(?=[ \t]))*/.exec(start)![0]
  return container.replace(/[^\s>]/g, ' ')
}

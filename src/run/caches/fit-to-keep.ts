// What must hold of a folder on its way into the store.
import fs from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { isInside } from '../../files/folder.js'
import type { FoundItem } from '../../files/kept/items.js'
import type { Guide } from '../../model/guide.js'
import { secretIn } from '../secrets.js'

export class HoldsSecret extends Error {}

/** Passes the items on. It throws if one holds a secret, or the machine is removed before the last has been read. */
export async function* fitToKeep(
  items: AsyncIterable<FoundItem>,
  folder: string,
  guide: Guide,
  signal: AbortSignal,
): AsyncGenerator<FoundItem> {
  for await (const item of items) {
    signal.throwIfAborted()
    yield refusingSecrets(withRelativeLink(item, folder), guide)
  }
  signal.throwIfAborted()
}

/** The folder has another path in the next run, so a link within it must not hold that path. */
function withRelativeLink(item: FoundItem, folder: string): FoundItem {
  if (item.kind !== 'link' || !item.target.startsWith('/') || !isInside(folder, item.target)) return item
  return { ...item, target: relative(dirname(join(folder, item.path)), item.target) || '.' }
}

function refusingSecrets(item: FoundItem, guide: Guide): FoundItem {
  if (item.kind !== 'file' || !guide.settings.secrets.length) return item
  const copyTo = async (file: string): Promise<void> => {
    await item.copyTo(file)
    const name = secretIn(fs.readFileSync(file), guide)
    if (name !== undefined) throw new HoldsSecret(`its file ${item.path} holds the value of ${name}`)
  }
  return { ...item, copyTo }
}

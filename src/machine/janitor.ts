// A program that removes the leftovers listed in its argument. See leftovers.ts.
import { setTimeout as sleep } from 'node:timers/promises'
import { removeFromDocker } from './docker/removal.js'
import { removeHost } from './host/removal.js'
import { removeLink } from './host/stable-link.js'
import type { Leftover } from './leftovers.js'

/** The engine may still be carrying out the request that makes a thing, so one that is not found is sought again. */
const SECOND_LOOK_MILLISECONDS = 1000

async function remove(leftover: Leftover): Promise<void> {
  if (leftover.kind === 'host') return removeHost(leftover)
  if (leftover.kind === 'link') return removeLink(leftover)
  if (await removeFromDocker(leftover)) return
  await sleep(SECOND_LOOK_MILLISECONDS)
  await removeFromDocker(leftover)
}

const leftovers = JSON.parse(process.argv[2]!) as Leftover[]
// A network can go only when its containers have.
await Promise.allSettled(leftovers.filter(({ kind }) => kind !== 'network').map(remove))
await Promise.allSettled(leftovers.filter(({ kind }) => kind === 'network').map(remove))
process.exit(0)

// A run's folder has a new name each time. A link gives a part of it a path that is the same in each run of a guide.
import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { attempt } from '../../files/attempt.js'
import { linkTarget } from '../../files/folder.js'
import { digest } from '../../files/store.js'
import { type LinkLeftover, track } from '../leftovers.js'

export interface StableLink {
  readonly path: string
  remove(): void
}

/** Runs of one guide that overlap each take the next name. */
const MOST_NAMES = 20

/** There is none if every name is taken. */
export function stableLinkTo(target: string, guide: string): StableLink | undefined {
  const start = join(fs.realpathSync(tmpdir()), `vitest-guides-${digest(guide).slice(0, 12)}`)
  for (let number = 1; number <= MOST_NAMES; number++) {
    const leftover = { kind: 'link', path: `${start}-${number}`, target } as const
    const release = track(leftover)
    const remove = (): void => {
      removeLink(leftover)
      release()
    }
    attempt(() => fs.symlinkSync(target, leftover.path))
    if (linkTarget(leftover.path) === target) return { path: leftover.path, remove }
    release()
  }
  return undefined
}

export function removeLink({ path, target }: LinkLeftover): void {
  if (linkTarget(path) === target) attempt(() => fs.unlinkSync(path))
}

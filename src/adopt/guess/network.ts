// What the pages that install packages need, once `adopt --network` lets those commands run.
import { parsed } from '../../bash/calls.js'
import { CERTIFICATES } from '../../machine/certificates.js'
import type { BlockRule } from '../../model/options/block-rules.js'
import type { CommandBlock } from './reading.js'
import { INSTALLS, type Knowledge } from './skipping/needs.js'
import { type PackageInstall, packageInstallOf } from './skipping/packages.js'
import { patternsFor } from './skipping/patterns.js'

export interface Network {
  readonly pages: readonly string[]
  readonly env: readonly string[]
}

/** An install may have to compile. */
const TIMEOUT = '5m'

type Found = PackageInstall & { readonly page: string; readonly command: string }

/** @param blocks those that will run. */
export function installsIn(blocks: readonly CommandBlock[], { isOwn }: Knowledge): Found[] {
  return blocks.flatMap(({ page, role }) =>
    role.statements.flatMap(({ command }) =>
      parsed(command).calls.flatMap((call) => {
        const install = packageInstallOf(call, isOwn)
        return install ? { ...install, page, command: command.trim() } : []
      }),
    ),
  )
}

export function networkFor(installs: readonly Found[]): Network {
  // Or else npx would ask whether it may fetch the package.
  const answers = installs.some(({ runs, sign }) => runs && /^np[mx]\b/.test(sign)) ? ['npm_config_yes=true'] : []
  return {
    pages: [...new Set(installs.map(({ page }) => page))],
    env: [...CERTIFICATES.filter((name) => process.env[name]), ...answers],
  }
}

/** More time for each install. What goes on to run its package gets none, since that may never end. */
export function rulesForInstalls(installs: readonly Found[]): BlockRule[] {
  const slow = installs.filter(({ runs }) => !runs).map((each) => ({ ...each, reason: INSTALLS }))
  return patternsFor(slow, []).map(({ pattern }) => ({ when: { command: pattern }, timeout: TIMEOUT }))
}

// What each machine of a run is given before the setup.
import { startOf } from '../../diagnostics/diagnostic.js'
import { type Machine, MachineError } from '../../machine/machine.js'
import type { Guide } from '../../model/guide.js'
import type { Project } from '../../model/project.js'
import type { Shell } from '../../shell/shell.js'
import type { Caches } from '../caches/caches.js'
import { prepareInstalls } from '../installs/installs.js'
import type { Machines } from '../machines.js'
import { copyFixture } from './copy-fixture.js'
import { fixtureOf, unreadableFixture } from './fixture.js'

interface Equipped {
  readonly machines: Machines
  readonly caches: Caches
  shell(terminal: string): Promise<Shell>
  addToShells(machine: Machine, line: string): Promise<void>
}

export async function equip(terminals: Equipped, guide: Guide, project: Project): Promise<void> {
  const fixture = guide.settings.fixtures.length ? await fixtureOf(guide, project) : undefined
  for (const [name, machine] of await terminals.machines.distinct()) {
    const shell = (): Promise<Shell> => terminals.shell(name)
    if (fixture) {
      const { folder } = await (await shell()).place()
      await copyFixture(fixture, machine, folder).catch((error) => {
        throw error instanceof MachineError ? error : unreadableFixture(startOf(guide.prose.file), error)
      })
    }
    if (guide.settings.installs)
      await terminals.addToShells(machine, await prepareInstalls(guide, machine, await shell()))
    await terminals.addToShells(machine, await terminals.caches.lendTo(name, machine, shell, fixture))
  }
}

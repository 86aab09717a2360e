import { resolve } from 'node:path'
import type { Diagnostic } from '../../diagnostics/diagnostic.js'
import { isFolder } from '../../files/folder.js'
import type { RunSettings } from '../../model/options/settings.js'
import { splitAll } from '../../bash/split.js'
import type { Script } from './evaluate.js'

/**
 * The settings of a run that a script gives. They are checked here, where their positions are known.
 * @param files receives the fixture, so that it is watched even while it is missing.
 */
export async function settingsIn(
  { raw, outline, dir }: Script,
  files: Set<string>,
  faults: Diagnostic[],
): Promise<RunSettings> {
  const { Fixture, Teardown, Requires, Resume } = raw
  const fixture = Fixture === undefined ? undefined : resolve(dir, Fixture)
  if (fixture !== undefined) files.add(fixture)
  if (fixture !== undefined && !isFolder(fixture))
    faults.push({
      code: 'fixture',
      at: outline.position(['Fixture']),
      message: `the fixture "${Fixture}" is not a folder. Make it, or mend the path, which is relative to the guide.`,
    })
  const [split = []] = await splitAll(Teardown ? [Teardown] : [])
  if (!Array.isArray(split))
    faults.push({
      code: 'shell-syntax',
      at: outline.position(['Teardown']),
      message: `Teardown has bad shell syntax in its line ${split.line + 1}: ${split.problem}. Mend it as you would for bash.`,
    })
  return { fixture, teardown: Teardown, requires: Requires, resume: Resume }
}

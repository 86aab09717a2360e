import fs from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { messageOf } from '../../diagnostics/diagnostic.js'
import { isInside, MOST_LINKS } from '../../files/folder.js'
import { LIMITS } from '../../files/limits.js'
import { absoluteTarget, type FileWrite, MachineError, type Place, TOO_LARGE_FOR_DIFF } from '../machine.js'

export const SHOWN_HOME = '/home/reader'

/** Where uploads may land. */
export interface Bounds {
  readonly folders: readonly string[]
  /** What to say of a file that would land elsewhere. */
  readonly refusal: string
}

/** Writes a file on the host, unless it would land outside `home`. */
export function writeInHome(home: string, write: FileWrite, place: Place): Promise<Buffer | undefined> {
  const { target } = write
  const wanted = target.startsWith(`${SHOWN_HOME}/`) ? home + target.slice(SHOWN_HOME.length) : target
  const refusal = 'on the host a file must stay inside the home folder. Use a path there, or run in an Image.'
  return writeWithin({ folders: [home], refusal }, { ...write, target: wanted }, place)
}

export async function writeWithin(bounds: Bounds, write: FileWrite, place: Place): Promise<Buffer | undefined> {
  const { target, content, mode, readsBefore } = write
  try {
    const path = await physical(absoluteTarget(target, place), MOST_LINKS)
    if (!bounds.folders.some((folder) => isInside(folder, path))) throw new MachineError(bounds.refusal)
    const existing = await fs.promises.stat(path).catch(() => undefined)
    if (existing && !existing.isFile()) throw new MachineError('it is not a regular file. Choose another Target.')
    if (existing && readsBefore && existing.size > LIMITS.uploadBytes) throw new MachineError(TOO_LARGE_FOR_DIFF)
    const before = existing && readsBefore ? await fs.promises.readFile(path) : undefined
    // The other name of a hard link may be outside, so this one is given a file of its own.
    if (existing && existing.nlink > 1) await fs.promises.unlink(path)
    await fs.promises.mkdir(dirname(path), { recursive: true, mode: 0o777 & ~place.umask })
    await fs.promises.writeFile(path, content)
    await fs.promises.chmod(path, mode ?? existing?.mode ?? 0o666 & ~place.umask)
    return before
  } catch (error) {
    throw error instanceof MachineError ? error : new MachineError(`${messageOf(error)}. Check the Target.`)
  }
}

/** Where a write to `path` would land, with every link followed, even one that leads nowhere yet. */
async function physical(path: string, linksLeft: number): Promise<string> {
  const real = await fs.promises.realpath(path).catch(() => undefined)
  if (real) return real
  if (!linksLeft) throw new MachineError('its path has a loop of links. Choose another Target.')
  const parent = await physical(dirname(path), linksLeft)
  const joined = join(parent, basename(path))
  const link = await fs.promises.readlink(joined).catch(() => undefined)
  return link === undefined ? joined : physical(link.startsWith('/') ? link : `${parent}/${link}`, linksLeft - 1)
}

// Under Yarn's Plug'n'Play there is no node_modules, and Node finds a package only if it has loaded Yarn's own files.
// Yarn asks for that in NODE_OPTIONS, which would then hold for every Node program that a guide writes.
import fs from 'node:fs'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { namesIn } from '../../../files/folder.js'
import { shellQuote } from '../../../bash/quote.js'
import { inRealHome } from './homes.js'

/** What Yarn puts among the dependencies' bins for its own use. */
const YARNS_OWN = ['node', 'node-gyp', 'run', 'yarn', 'yarnpkg']

export interface PlugAndPlay {
  readonly nodeFlags: readonly string[]
  /** A script for each of the dependencies' bins. */
  readonly scripts: ReadonlyMap<string, string>
  /** Where the packages may be. */
  readonly caches: readonly string[]
}

/** @param workspace the top folder of the project's workspace. */
export function plugAndPlay(workspace: string): PlugAndPlay | undefined {
  const [runtime, loader] = [join(workspace, '.pnp.cjs'), join(workspace, '.pnp.loader.mjs')]
  if (!fs.existsSync(runtime)) return undefined
  const forModules = fs.existsSync(loader) ? ['--experimental-loader', pathToFileURL(loader).href] : []
  const nodeFlags = ['--require', runtime, ...forModules]
  const options = shellQuote(nodeFlags.map((flag) => JSON.stringify(flag)).join(' '))

  const { BERRY_BIN_FOLDER: bins = '', YARN_CACHE_FOLDER, YARN_GLOBAL_FOLDER } = process.env
  const scriptFor = (name: string): string =>
    `#!/bin/sh\nexport NODE_OPTIONS=${options}" $NODE_OPTIONS"\nexec ${shellQuote(join(bins, name))} "$@"\n`
  const names = namesIn(bins).filter((name) => !YARNS_OWN.includes(name))
  const homes = [YARN_GLOBAL_FOLDER, inRealHome('.local/share/yarn/berry'), join(homedir(), '.yarn/berry')]
  return {
    nodeFlags,
    scripts: new Map(names.map((name) => [name, scriptFor(name)])),
    caches: [YARN_CACHE_FOLDER || [], homes.flatMap((home) => (home ? join(home, 'cache') : []))].flat(),
  }
}

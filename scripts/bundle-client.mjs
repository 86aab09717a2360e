// Bundles dockerode into one module, with the licences of all that it holds.
import fs from 'node:fs'
import { build } from 'rolldown'
import { licencesOf, packageOf } from './licences.mjs'

/**
 * The parts that we never call: SSH, building images, and uploads as streams. They would bring in gRPC, protobuf and
 * native code.
 */
const LEFT_OUT = {
  'docker-modem': ['./ssh', './http_duplex', 'split-ca'],
  dockerode: ['./session', './buildkit', 'tar-fs', '@balena/dockerignore'],
}
const EMPTY = '\0left-out'

const leaveOut = {
  name: 'leave-out',
  resolveId: (name, importer = '') => (LEFT_OUT[packageOf(importer)?.split('/').at(-1)]?.includes(name) ? EMPTY : null),
  load: (id) => (id === EMPTY ? 'module.exports = {}' : null),
}

/** @param file the module to replace, which exports the client. */
export async function bundleClient(file) {
  const { output } = await build({ input: file, platform: 'node', plugins: [leaveOut], write: false })
  const [{ code, moduleIds }] = output
  const header = '// A bundle of dockerode without its SSH and build support. The licences are in the file beside it.\n'
  fs.writeFileSync(file, header + code)
  fs.writeFileSync(file.replace(/\.js$/, '.LICENSE.txt'), licencesOf(moduleIds))
}

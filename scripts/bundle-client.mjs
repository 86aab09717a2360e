// Bundles dockerode into one module, with the licences of all that it holds.
import fs from 'node:fs'
import { join } from 'node:path'
import { build } from 'rolldown'

/**
 * The parts that we never call: SSH, building images, and uploads as streams. They would bring in gRPC, protobuf and
 * native code.
 */
const LEFT_OUT = {
  'docker-modem': ['./ssh', './http_duplex', 'split-ca'],
  dockerode: ['./session', './buildkit', 'tar-fs', '@balena/dockerignore'],
}
const EMPTY = '\0left-out'

const packageOf = (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0]

const leaveOut = {
  name: 'leave-out',
  resolveId: (name, importer = '') => (LEFT_OUT[packageOf(importer)?.split('/').at(-1)]?.includes(name) ? EMPTY : null),
  load: (id) => (id === EMPTY ? 'module.exports = {}' : null),
}

function licenceOf(folder) {
  const { name, version } = JSON.parse(fs.readFileSync(join(folder, 'package.json'), 'utf8'))
  const files = fs.readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file))
  if (!files.length) throw new Error(`${name} has no licence file, so it cannot be bundled.`)
  return [`${name} ${version}`, ...files.map((file) => fs.readFileSync(join(folder, file), 'utf8').trim())].join('\n\n')
}

/** @param file the module to replace, which exports the client. */
export async function bundleClient(file) {
  const { output } = await build({ input: file, platform: 'node', plugins: [leaveOut], write: false })
  const [{ code, moduleIds }] = output
  const packages = [...new Set(moduleIds.map(packageOf).filter(Boolean))].sort()
  const header = '// A bundle of dockerode without its SSH and build support. The licences are in the file beside it.\n'
  fs.writeFileSync(file, header + code)
  fs.writeFileSync(file.replace(/\.js$/, '.LICENSE.txt'), `${packages.map(licenceOf).join('\n\n---\n\n')}\n`)
}

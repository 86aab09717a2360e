// A command that the sandbox stops says only what the kernel told it. This adds the cause and the remedy.
import fs from 'node:fs'
import type { View } from './view/view.js'

const READ_ONLY = /read-only file ?system|\bEROFS\b/i
const NO_NETWORK =
  /network is unreachable|ENETUNREACH|EAI_AGAIN|ENOTFOUND|(could not|couldn't|unable to) resolve (host|proxy)|temporary failure (in name resolution|resolving)|name or service not known|no such host|dial (tcp|udp)|dns error|failed to lookup address/i
const NO_SERVER = /connection refused|ECONNREFUSED|(failed to|could not|couldn't) connect to/i
const NO_ROOT = /no new privileges|^sudo: /im
const NO_DOCKER = /connect to the docker (daemon|API)/i
const NO_FILE = /no such file|ENOENT|not found|cannot find|does not exist/i

export function explain(output: string, view: View, network: boolean): string | undefined {
  const end = output.slice(-4000)
  if (READ_ONLY.test(end))
    return 'In the sandbox, all is read-only but the home folder and /tmp. Work on a copy there: "fixture" makes one.'
  if (NO_ROOT.test(end)) return 'In the sandbox, nothing can gain rights. Skip this step, or run it in an Image.'
  if (NO_DOCKER.test(end)) return 'The sandbox hides the sockets of this computer. To use Docker, turn "sandbox" off.'
  if (!network && NO_NETWORK.test(end))
    return 'The sandbox has no network. If the guide needs one, set "sandbox: { network: true }".'
  if (!network && NO_SERVER.test(end))
    return 'The sandbox has no network, and a loopback of its own. If the server is outside it, set "sandbox: { network: true }".'
  const hidden = missingPathsIn(end).find((path) => view.hides(path) && fs.existsSync(path))
  return hidden && `The sandbox hides ${hidden}. Move it into the project, or if it is a tool, put its folder on PATH.`
}

function missingPathsIn(output: string): string[] {
  const lines = output.split('\n').filter((line) => NO_FILE.test(line))
  return lines.flatMap((line) => line.match(/(?<![\w.~])\/[^\s:'"‘’`,)]+/g) ?? [])
}

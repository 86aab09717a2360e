// A command that the sandbox stops says only what the kernel told it. This adds the cause and the remedy.
import type { Code } from '../../diagnostics/codes.js'
import type { Problem } from '../../diagnostics/diagnostic.js'
import { NETWORK_ERROR, NO_NETWORK } from '../../transcript/symptoms.js'
import { hiddenNeed, type Inside } from './hidden-need.js'

const READ_ONLY = /read-only file ?system|\bEROFS\b/i
const NO_ROOT = /no new privileges|^sudo: /im
const NO_DOCKER = /connect to the docker (daemon|API)/i

export function explain(output: string, inside: Inside, network: boolean): Problem | undefined {
  const end = output.slice(-4000)
  const problem = (code: Code, message: string): Problem => ({ code, message, brief: message })
  if (READ_ONLY.test(end)) {
    const message =
      'In the sandbox, all is read-only but the home folder and /tmp. Work on a copy there: "fixture" makes one.'
    return problem('confined', message)
  }
  if (NO_ROOT.test(end))
    return problem('machine', 'In the sandbox, nothing can gain rights. Skip this step, or run it in an Image.')
  if (NO_DOCKER.test(end))
    return problem('machine', 'The sandbox hides the sockets of this computer. To use Docker, turn "sandbox" off.')
  if (!network && NO_NETWORK.test(end))
    return problem('network', 'The sandbox has no network. If the guide needs one, set "sandbox: { network: true }".')
  if (!network && NETWORK_ERROR.test(end)) {
    const message = `The sandbox has no network, and a loopback of its own. If the server is outside it, set "sandbox: { network: true }".`
    return problem('network', message)
  }
  const hidden = hiddenNeed(end, inside)
  return hidden === undefined ? undefined : problem('confined', hidden)
}

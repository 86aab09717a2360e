// The GitHub Actions workflow that `init --ci` writes.
import { stringify } from 'yaml'
import { repositoryOf } from '../../files/folder.js'
import type { Project } from '../../model/project.js'
import { installationFor } from './packages.js'
import { pullRequestJobs } from './pull-request.js'
import { ACTIONS, pathInWorkflow, type Step } from './steps.js'
import { toolchainSteps } from './toolchains.js'

/** From the top of the repository, which is where GitHub looks for it. */
export const WORKFLOW = '.github/workflows/guides.yml'

export interface Workflow {
  readonly text: string
  readonly warning?: string
}

interface Choices {
  readonly hasGuidesConfig: boolean
  readonly opensPullRequest: boolean
}

const SANDBOX: readonly Step[] = [
  { run: 'sudo apt-get update && sudo apt-get install --yes bubblewrap' },
  // Ubuntu forbids the namespaces that bubblewrap needs.
  { run: 'sudo sysctl --ignore kernel.apparmor_restrict_unprivileged_userns=0' },
]

const HEAD = `name: Guides

on:
  push:
  pull_request:
  # Docs rot without a commit, when the tools that they use change.
  schedule:
    - cron: '17 6 * * 1'

permissions:
  contents: read

`

export function workflowFor({ root, sandbox, pages, build }: Project, choices: Choices): Workflow {
  const top = repositoryOf(root)
  const { steps, command, warning } = installationFor(root, top, choices.hasGuidesConfig)
  const hasSandbox = Boolean(sandbox) || pages.some(({ settings }) => settings.sandbox)
  const job = {
    'runs-on': 'ubuntu-latest',
    ...(root !== top && { defaults: { run: { 'working-directory': pathInWorkflow(root, top) } } }),
    steps: [
      // Otherwise the token stays on the disk, where a page's command could read it.
      { uses: ACTIONS.checkout, with: { 'persist-credentials': false } },
      ...(hasSandbox ? SANDBOX : []),
      ...toolchainSteps(build ?? '', root, top),
      ...steps,
    ],
  }
  const jobs = {
    guides: { ...job, steps: [...job.steps, { run: command }] },
    ...(choices.opensPullRequest && pullRequestJobs(job, command)),
  }
  // Version 1.1 quotes all that some reader of YAML takes for other than text, such as a folder called "on".
  const text = stringify({ jobs }, { version: '1.1', lineWidth: 0, aliasDuplicateObjects: false })
  return { text: HEAD + text, warning }
}

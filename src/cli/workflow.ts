// The GitHub Actions workflow that `init --ci` writes.
import fs from 'node:fs'
import { dirname, join, relative } from 'node:path'
import type { Project } from '../model/project.js'

export const WORKFLOW = '.github/workflows/guides.yml'

/** How to install from each kind of lock file, and how to run Vitest then. */
const PACKAGE_MANAGERS: [lock: string, install: string[], vitest: string][] = [
  ['pnpm-lock.yaml', ['corepack enable', 'pnpm install --frozen-lockfile'], 'pnpm exec vitest run'],
  ['yarn.lock', ['corepack enable', 'yarn install'], 'yarn vitest run'],
  ['package-lock.json', ['npm ci'], 'npx vitest run'],
]

const SANDBOX = [
  'sudo apt-get update && sudo apt-get install --yes bubblewrap',
  // Ubuntu forbids the namespaces that bubblewrap needs.
  'sudo sysctl --ignore kernel.apparmor_restrict_unprivileged_userns=0',
]

/** The top of the repository, which is where GitHub looks for workflows. */
export function repositoryOf(root: string): string {
  let folder = root
  while (!fs.existsSync(join(folder, '.git')) && folder !== dirname(folder)) folder = dirname(folder)
  return fs.existsSync(join(folder, '.git')) ? folder : root
}

export function workflowFor({ root, sandbox, pages }: Project): string {
  const top = repositoryOf(root)
  const isLocked = (lock: string): boolean => [root, top].some((folder) => fs.existsSync(join(folder, lock)))
  const [, install, vitest] = PACKAGE_MANAGERS.find(([lock]) => isLocked(lock)) ?? [
    '',
    ['npm install'],
    'npx vitest run',
  ]
  const hasSandbox = Boolean(sandbox) || pages.some(({ settings }) => settings.sandbox)
  const commands = [...(hasSandbox ? SANDBOX : []), ...install, vitest]
  const folder = relative(top, root)
  const defaults = folder && `    defaults:\n      run:\n        working-directory: ${JSON.stringify(folder)}\n`
  return `name: Guides

on:
  push:
  pull_request:
  # Docs rot without a commit, when the tools that they use change.
  schedule:
    - cron: '17 6 * * 1'

permissions:
  contents: read

jobs:
  guides:
    runs-on: ubuntu-latest
${defaults}    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
${commands.map((command) => `      - run: ${command}\n`).join('')}`
}

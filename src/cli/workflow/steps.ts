// What a workflow is made of, and how a path of the repository is written in one.
import { spawnSync } from 'node:child_process'
import { relative } from 'node:path'
import { isInside, upwardsFrom } from '../../files/folder.js'

export interface Step {
  readonly name?: string
  readonly id?: string
  readonly if?: string
  readonly uses?: string
  readonly with?: Readonly<Record<string, string | number | boolean>>
  readonly env?: Readonly<Record<string, string>>
  readonly run?: string
  readonly 'working-directory'?: string
  readonly 'continue-on-error'?: boolean
}

export const ACTIONS = {
  checkout: 'actions/checkout@v7',
  node: 'actions/setup-node@v7',
  go: 'actions/setup-go@v7',
  python: 'actions/setup-python@v7',
  // It has no tags for its major versions.
  uv: 'astral-sh/setup-uv@v10.0.1',
  bun: 'oven-sh/setup-bun@v2',
  upload: 'actions/upload-artifact@v7',
  download: 'actions/download-artifact@v8',
} as const

/** The folder and those above it, as far as the repository's top. */
export function upToTop(folder: string, top: string): string[] {
  return upwardsFrom(folder).filter((each) => isInside(top, each))
}

/** The path from the top, for a field that GitHub fills in. It never goes into a command, so no shell reads it. */
export function pathInWorkflow(path: string, top: string): string {
  const fromTop = relative(top, path) || '.'
  // Only an expression can stand for the characters that start one. An action trims its inputs.
  return fromTop.replaceAll('${{', () => "${{ '${{' }}").replace(/^(?=[\s~-])/, './')
}

/** Whether git ignores the file, which the runner's checkout then lacks. */
export function isIgnored(file: string, top: string): boolean {
  return spawnSync('git', ['check-ignore', '--quiet', '--', file], { cwd: top }).status === 0
}

export function isTracked(path: string, top: string): boolean {
  const args = ['--literal-pathspecs', 'ls-files', '--error-unmatch', '--', path]
  return spawnSync('git', args, { cwd: top, stdio: 'ignore' }).status === 0
}

import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { Project } from '../support/project'

const WORKFLOW = '.github/workflows/guides.yml'
const commandsOf = (project) => parse(project.read(WORKFLOW)).jobs.guides.steps.flatMap(({ run }) => run ?? [])

test('init --ci writes a workflow with a schedule, and overwrites nothing', async () => {
  const project = new Project({ 'package-lock.json': '{}' })
  await project.cli(['init', '--ci'])
  expect(Object.keys(parse(project.read(WORKFLOW)).on)).toEqual(['push', 'pull_request', 'schedule'])
  expect([commandsOf(project), project.has('guides/hello/en.md')]).toEqual([['npm ci', 'npx vitest run'], true])
  project.write({ [WORKFLOW]: 'mine' })
  expect((await project.cli(['init', '--ci'])).stdout).toBe(`${WORKFLOW} exists, and is left as it is.\n`)
  expect(project.read(WORKFLOW)).toBe('mine')
})

test("the workflow follows the project's package manager and sandbox, and docs that are there get no guide", async () => {
  const project = new Project(
    { 'pnpm-lock.yaml': '', 'README.md': '' },
    "{ markdown: { include: 'README.md', sandbox: true } }",
  )
  await project.cli(['init', '--ci'])
  expect(commandsOf(project).join('\n')).toMatch(/bubblewrap[^]*pnpm install --frozen-lockfile\npnpm exec vitest run$/)
  expect(project.has('guides')).toBe(false)
})

import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { CHECKOUT, Folder } from '../support/folder'
import { Program, Project } from '../support/project'

const WORKFLOW = '.github/workflows/guides.yml'
const commandsOf = (project) => parse(project.read(WORKFLOW)).jobs.guides.steps.flatMap(({ run }) => run ?? [])

test('init --ci writes a workflow with a schedule, and overwrites nothing', async () => {
  const project = new Project({ 'package-lock.json': '{}' })
  await project.cli(['init', '--ci'])
  expect(Object.keys(parse(project.read(WORKFLOW)).on)).toEqual(['push', 'pull_request', 'schedule'])
  expect([commandsOf(project), project.has('guides/hello/en.md')]).toEqual([['npm ci', 'npx vitest run'], true])
  project.write({ [WORKFLOW]: 'mine' })
  expect((await project.cli(['init', '--ci'])).stdout).toBe(
    `${WORKFLOW} exists, and is left as it is. To get a new one, remove it.\n`,
  )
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

test('where the package cannot be imported, init writes guides.config.mjs and a workflow that installs it', async () => {
  const folder = new Folder({ 'vite.config.js': 'export default {}' })
  const init = (...args) =>
    new Program(process.execPath, [join(CHECKOUT, 'dist/cli/main.js'), 'init', ...args], { cwd: folder.root }).ended
  expect(await init('--pull-request')).toMatchObject({ status: 2, stderr: expect.stringContaining('needs --ci') })
  const { stdout, stderr } = await init('--ci', '--dir', 'howto')
  expect(folder.list('.')).toEqual(['.github', 'guides.config.mjs', 'howto', 'vite.config.js'])
  expect(folder.read('guides.config.mjs')).toBe('export default { dir: "howto", caches: true }\n')
  expect(stdout).toMatch(/with: vitest-guides run\n$/)
  expect(stderr).toMatch(/^Warning: .*npm install --global/)
  expect(commandsOf(folder).at(-1)).toBe('vitest-guides run')
})

/** It knows one pull request, and logs each that it is asked to open. */
const GH = `#!/bin/sh
case "$1 $2" in
  'pr list') if [ -e "$OPENED" ]; then echo true; else echo false; fi ;;
  'pr create') echo "$*" >>"$OPENED" ;;
  *) exit 1 ;;
esac
`

test('the scheduled run proposes what -u wrote and nothing else, on one branch', async () => {
  const page = '-a "b" [c].md'
  const project = new Project(
    {
      [page]: '```console\n$ echo new\nold\n$ date >>"$PROJECT_DIR/log"; echo x >"$PROJECT_DIR/left"\n```\n',
      'broken.md': '```console\n$ false\n```\n',
      'guides/g/guide.cue': 'Steps: a: Stmts: "echo hi"',
      'guides/g/en.md': '{{ step "a" }}\n',
      log: '',
      '.gitignore': 'site\n',
    },
    "{ markdown: '*.md', render: { format: 'markdown', out: 'site' } }",
  )
  await project.cli(['init', '--ci', '--pull-request'])
  const { permissions, jobs } = parse(project.read(WORKFLOW))
  expect([permissions, jobs.guides.permissions, jobs.update.permissions]).toEqual([
    { contents: 'read' },
    undefined,
    undefined,
  ])
  for (const job of [jobs.guides, jobs.update]) expect(job.steps[0].with).toEqual({ 'persist-credentials': false })
  expect(JSON.stringify([jobs.guides, jobs.update])).not.toMatch(/token/i)

  const github = new Folder({ 'bin/gh': GH })
  fs.chmodSync(github.path('bin/gh'), 0o755)
  fs.mkdirSync(project.path('node_modules/.bin'))
  fs.symlinkSync('../vitest/vitest.mjs', project.path('node_modules/.bin/vitest'))
  const origin = github.path('origin')
  const git = (cwd, ...args) =>
    execFileSync('git', ['-c', 'user.name=a', '-c', 'user.email=a@example.com', ...args], { cwd, encoding: 'utf8' })
  git(project.root, 'init', '-qb', 'main')
  git(project.root, 'add', '.', ':!node_modules')
  git(project.root, 'commit', '-qm', 'Start')
  git(project.root, 'clone', '-q', '--bare', '.', origin)

  /** Runs steps as the runner does. The links in node_modules stand in for the installation. */
  async function runSteps({ steps }, cwd, temp) {
    const fill = (text) => text.replace('${{ runner.temp }}', temp)
    for (const step of steps.filter(({ run }) => run && run !== 'npm install')) {
      const env = {
        HOME: github.root,
        PATH: [github.path('bin'), dirname(project.node), process.env.PATH].join(':'),
        CI: 'true',
        npm_config_offline: 'true',
        OPENED: github.path('opened'),
        RUNNER_TEMP: temp,
        GITHUB_OUTPUT: join(temp, 'output'),
        GITHUB_REF_NAME: 'main',
        ...Object.fromEntries(Object.entries(step.env ?? {}).map(([name, value]) => [name, fill(value)])),
      }
      const { status, output } = await new Program('bash', ['-e', '-c', step.run], { cwd, env }).ended
      if (!step['continue-on-error']) expect(status, output).toBe(0)
    }
  }

  const first = new Folder()
  await runSteps(jobs.update, project.root, first.root)
  expect([first.read('output'), project.has('left'), project.has('site')]).toEqual(['changed=true\n', true, true])
  for (const week of ['one', 'two']) {
    git(project.root, 'reset', '-q')
    git(project.root, 'commit', '-q', '--allow-empty', '-m', week)
    git(project.root, 'push', '-q', origin, 'main')
    git(github.root, 'clone', '-q', '--depth=1', `file://${origin}`, week)
    await runSteps(jobs['pull-request'], github.path(week), first.root)
    expect(git(origin, 'log', '-1', '--format=%s', 'guides-update~')).toBe(`${week}\n`)
  }
  expect(git(origin, 'branch', '--format=%(refname:short)')).toBe('guides-update\nmain\n')
  expect(git(origin, 'diff', '-z', '--name-only', 'main', 'guides-update')).toBe(`${page}\0snapshots/g/en.snap\0`)
  expect(git(origin, 'show', `guides-update:${page}`)).toContain('$ echo new\nnew\n')
  expect(github.read('opened')).toMatch(/^pr create --head guides-update --base main .*\n$/)

  const second = new Folder()
  await runSteps(jobs.update, project.root, second.root)
  expect([second.has('output'), second.read('update.patch')]).toEqual([false, ''])
})

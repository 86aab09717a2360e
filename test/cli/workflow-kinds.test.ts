import { execFileSync, spawnSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { workflowFor } from '../../dist/cli/workflow/workflow.js'
import { VERSION } from '../../dist/files/store.js'
import { resolveProject } from '../../dist/model/project.js'
import { Folder } from '../support/folder'
import { need } from '../support/tools'

const listing = (source, fields = {}) => JSON.stringify({ devDependencies: { 'vitest-guides': source }, ...fields })
const US = listing('^0.2.0')
const pinning = (packageManager) => listing('^0.2.0', { packageManager })
const WORKSPACE = '{ "workspaces": ["docs"] }'
const BERRY = '__metadata:\n  version: 8\n'

/** The workflow of a repository that has these files, all added to git unless it ignores them. */
function workflowOf(files, { root = '.', options = {}, ...choices } = {}) {
  const folder = new Folder(files)
  execFileSync('git', ['init', '-q'], { cwd: folder.root })
  execFileSync('git', ['add', '.'], { cwd: folder.root })
  return workflowFor(resolveProject(folder.path(root), options), choices)
}

/** Each step on a line, but for those that every workflow has. */
function stepsOf({ text }) {
  const steps = parse(text).jobs.guides.steps.filter(({ uses }) => !/checkout|setup-node/.test(uses))
  return steps.map(({ run, uses, with: inputs = {}, 'working-directory': folder }) =>
    [run ?? uses.replace(/.*\/|@.*/g, ''), ...Object.values(inputs), ...(folder ? [`in ${folder}`] : [])].join(' '),
  )
}

const NPX = 'npx vitest run'
const PNPM = ['pnpm install --frozen-lockfile', 'pnpm exec vitest run']
const GLOBAL = [`npm install --global vitest-guides@${VERSION}`, 'vitest-guides run']
const DOCS = { root: 'docs' }
const STANDALONE = { hasGuidesConfig: true }

// prettier-ignore
const INSTALLS = [
  ['no lock file', { 'package.json': US }, {}, ['npm install', NPX]],
  ['an ignored lock file', { 'package.json': US, 'package-lock.json': '', '.gitignore': '*-lock.json' }, {}, ['npm install', NPX]],
  ['the nearer of two lock files', { 'yarn.lock': '', 'docs/package.json': US, 'docs/package-lock.json': '' }, DOCS, ['npm ci', NPX]],
  ['a workspace below the top', { 'web/package.json': WORKSPACE, 'web/package-lock.json': '', 'web/docs/package.json': US }, { root: 'web/docs' }, ['npm ci in web', NPX]],
  ['a package outside the workspace', { 'package.json': '{}', 'package-lock.json': '', 'docs/package.json': US }, DOCS, ['npm ci in .', 'npm install', NPX]],
  ['an old pnpm', { 'package.json': US, 'pnpm-lock.yaml': "lockfileVersion: '6.0'" }, {}, ['npm install --global pnpm@8', ...PNPM]],
  ['packageManager and a stray lock file', { 'package.json': pinning('pnpm@9.1.0+sha512.ab'), 'pnpm-lock.yaml': '', 'bun.lock': '' }, {}, ['corepack enable', ...PNPM]],
  ['packageManager alone', { 'package.json': pinning('yarn@4.1.0') }, {}, ['corepack enable', 'yarn install --no-immutable', 'yarn vitest run']],
  ['Yarn 1', { 'package.json': US, 'yarn.lock': '# yarn lockfile v1' }, {}, ['npm install --global yarn@1', 'yarn install --frozen-lockfile', NPX]],
  ["a Yarn 4 workspace's own packages", { 'package.json': listing('1', JSON.parse(WORKSPACE)), 'yarn.lock': BERRY, 'docs/package.json': '{}' }, DOCS,
    ['npm install --global @yarnpkg/cli-dist@4', 'yarn install --immutable in .', 'yarn run --top-level vitest run']],
  ['bun', { 'package.json': pinning('bun@1.2.3'), 'bun.lock': '' }, {}, ['setup-bun 1.2.3', 'bun install --frozen-lockfile', NPX]],
  ["bun's old lock file", { 'package.json': US, 'bun.lockb': '', 'yarn.lock': '' }, {}, ['setup-bun', 'bun install --frozen-lockfile', NPX]],
  ['no package.json', { 'go.mod': '' }, STANDALONE, GLOBAL],
  ['packages, but not this one', { 'package.json': '{}', 'package-lock.json': '' }, STANDALONE, ['npm ci', ...GLOBAL]],
  ['guides.config.mjs and this package', { 'package.json': US }, STANDALONE, ['npm install', 'npx vitest-guides run']],
]

const ALL = { 'go.mod': '', 'Cargo.toml': '', 'pyproject.toml': '[project]\nrequires-python = ">=3.9"\n' }
const RUST = 'rustup update stable --no-self-update && rustup default stable'

// prettier-ignore
const BUILDS = [
  ['CGO_ENABLED=0 go build -o "$BIN_DIR" .', ALL, ['setup-go go.mod']],
  ['if cd tool; then env A=1 go install; fi', { ...ALL, 'tool/go.mod': '' }, ['setup-go tool/go.mod false']],
  ['echo "$(go env GOOS)"', {}, ['setup-go stable false']],
  ['echo go build with cargo # python', ALL, []],
  ['cargo build && "$BIN_DIR/tool" --version', ALL, [RUST]],
  ['cargo build --manifest-path=cli/Cargo.toml', { 'cli/rust-toolchain.toml': '' }, ['rustup toolchain install in cli']],
  ['python3 -m venv .venv && .venv/bin/pip install .', ALL, ['setup-python pyproject.toml']],
  ['python3.12 -m zipapp tool', ALL, ['setup-python 3.12']],
  ['poetry install', { '.python-version': '3.11' }, ['setup-python .python-version', 'pipx install poetry']],
  ['uv tool install .', ALL, ['setup-uv']],
  ['make install', ALL, ['setup-go go.mod', RUST, 'setup-python pyproject.toml']],
  ['./build.sh', { 'pyproject.toml': '', 'uv.lock': '' }, ['setup-uv']],
]

const FOLDERS = ['my docs', `it's "a": #1`, '$(touch x) `y`', 'on', '1.10', 'a\nb', '-rf', ' a', '${{ github.token }}']
const inFolder = (root) =>
  workflowOf(
    { [`${root}/package.json`]: US, [`${root}/go.mod`]: '' },
    { root, options: { build: 'go build', sandbox: true }, opensPullRequest: true },
  )

test.for(INSTALLS)('the workflow installs for %s', ([, files, choices, steps]) => {
  expect(stepsOf(workflowOf(files, choices))).toEqual(steps)
})

test.for(BUILDS)('the workflow has the toolchain for %s', ([build, files, steps]) => {
  expect(stepsOf(workflowOf(files, { ...STANDALONE, options: { build } }))).toEqual([...steps, ...GLOBAL])
})

test("a folder's name stays text, and is in no command", () => {
  const jobs = FOLDERS.map((name) => parse(inFolder(name).text, { version: '1.1' }).jobs.guides)
  const written = [...FOLDERS.slice(0, -3), './-rf', './ a', "${{ '${{' }} github.token }}"]
  expect(jobs.map(({ defaults }) => defaults.run['working-directory'])).toEqual(written)
  expect(jobs.map(({ steps }) => steps[3].with['go-version-file'])).toEqual(written.map((name) => `${name}/go.mod`))
  expect(new Set(jobs.map(({ steps }) => steps.map(({ run }) => run).join())).size).toBe(1)
})

test('there is a warning unless the runner can get the package', () => {
  const warningFor = (source) =>
    workflowOf({ 'package.json': listing(source), 'kept.tgz': '', 'lost.tgz': '', '.gitignore': 'lost.tgz' }).warning
  for (const source of ['file:../a', 'link:/a', 'git+file:///a', '../a', '~/a', 'file:lost.tgz', 'gone.tgz'])
    expect(warningFor(source)).toContain(`from ${source}, which GitHub's runner does not have. Run "npm pack"`)
  for (const source of ['~0.2.0', 'file:kept.tgz', 'https://example.com/a.tgz', 'github:a/b', 'workspace:*'])
    expect(warningFor(source), source).toBeUndefined()
  expect(workflowOf({ 'package.json': '{ broken' }).warning).toContain('no package.json of this project lists')
  expect(workflowOf({}, STANDALONE).warning).toContain('the registry may not have it')
})

test('actionlint finds no fault in any kind of workflow', async (context) => {
  await need('actionlint', context)
  await need('shellcheck', context)
  const workflows = [
    ...INSTALLS.map(([, files, choices]) => workflowOf(files, choices)),
    ...BUILDS.map(([build, files]) => workflowOf(files, { ...STANDALONE, options: { build } })),
    ...FOLDERS.map(inFolder),
    workflowOf({}, { ...STANDALONE, opensPullRequest: true }),
  ]
  const folder = new Folder(Object.fromEntries(workflows.map(({ text }, index) => [`${index}.yml`, text])))
  const { status, stdout, stderr } = spawnSync('actionlint', folder.list('.'), { cwd: folder.root, encoding: 'utf8' })
  expect([stdout + stderr, status]).toEqual(['', 0])
})

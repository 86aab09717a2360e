// Every home folder and secret here is one that the test has made.
import { execSync } from 'node:child_process'
import fs from 'node:fs'
import { delimiter } from 'node:path'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { Folder } from '../../support/folder'
import { load, start } from '../../support/stages'
import { need } from '../../support/tools'

beforeEach((context) => need('sandbox', context))
afterEach(() => vi.unstubAllEnvs())

const SITE = 'lib/python3.12/site-packages'
const GIT = 'git -c user.name=a -c user.email=a@b -c protocol.file.allow=always'

/** The user's home, as some files and a script make it. `~/` in a file stands for its path. */
function homeWith(files, script, onPath = []) {
  const home = new Folder()
  for (const [name, text] of Object.entries(files)) {
    home.write({ [name]: text.replaceAll('~/', `${home.root}/`) })
    if (text.startsWith('#!')) fs.chmodSync(home.path(name), 0o755)
  }
  vi.stubEnv('HOME', home.root)
  execSync(`set -e; ${script}`, { cwd: home.root, stdio: 'pipe' })
  vi.stubEnv('PATH', [...onPath.map((name) => home.path(name)), process.env.PATH].join(delimiter))
  return home
}

/** What each command prints in the sandbox, or its failure. */
async function resultsIn(home, root, commands, options = {}) {
  const project = Object.assign(Object.create(Folder.prototype), { root: home.path(root) })
  project.write({ 'page.md': commands.map((command) => `\`\`\`console\n$ ${command}\nshown\n\`\`\`\n`).join('\n') })
  const markdown = [{ include: 'page.md', afterFailure: 'continue', ...options }]
  const run = start(await load(project, { sandbox: true, markdown }))
  await run.finished
  const outcomes = await Promise.all(commands.map((_, index) => run.outcome(index)))
  return outcomes
    .map(({ diagnostics, transcript }) => diagnostics?.[0].message ?? transcript?.exchanges[0].output ?? '')
    .map((text) => text.trim().replaceAll(home.root, '~'))
}

test("environments, editable installs, pixi's commands and interpreters work from a root in docs", async () => {
  const home = homeWith(
    {
      'uv/cpython/lib/python3.12/os.py': 'os ',
      'uv/other/lib/python3.12/os.py': 'copied ',
      'app/go.mod': '',
      'app/.env': 'secret',
      'app/docs/page.md': '',
      'app/.venv/pyvenv.cfg': 'home = ~/uv/current/bin',
      'app/.venv/bin/tool': '#!~/app/.venv/bin/python\ncat ~/uv/current/lib/*/os.py ~/a/src/a/__init__.py ~/b/b.py',
      [`app/.venv/${SITE}/a.pth`]: '~/a/src',
      [`app/.venv/${SITE}/__editable___b_finder.py`]: "MAPPING = {'b': '~/b/b'}",
      'app/scripts/run': '#!~/rubies/3/bin/ruby\ncat ~/rubies/3/lib/ruby/a',
      'rubies/3/lib/ruby/a': 'ruby',
      'a/src/a/__init__.py': 'a ',
      'a/src/notes': 'secret',
      'b/b.py': 'b',
      'b/pyproject.toml': '',
      'b/token': 'secret',
      'venvs/c/pyvenv.cfg': 'home = ~/uv/other/bin',
      'venvs/c/bin/tool-c': '#!/bin/sh\ncat ~/uv/other/lib/*/os.py ~/c/c.py',
      [`venvs/c/${SITE}/c.pth`]: '~/c',
      'c/c.py': 'c',
      '.pixi/bin/tool-p': '#!/bin/sh\nexec ~/.pixi/envs/p/bin/tool-p',
      '.pixi/bin/trampoline_configuration/tool-p.json': '{"exe": "~/.pixi/envs/p/bin/tool-p"}',
      '.pixi/bin/tool-s': '#!~/shells/own\necho s',
      '.pixi/envs/p/conda-meta/history': '',
      '.pixi/envs/p/bin/tool-p': '#!/bin/sh\necho p',
      'detached/envs/default/conda-meta/state': 'secret',
      'detached/envs/default/bin/tool-d': '#!/bin/sh\necho d',
    },
    `for each in uv/cpython/bin/python3 uv/other/bin/python3 rubies/3/bin/ruby shells/own; do install -D /bin/sh $each; done
    ln -s cpython uv/current; ln -s ~/uv/current/bin/python3 app/.venv/bin/python
    mkdir app/.pixi; ln -s ~/detached/envs app/.pixi/envs`,
    ['venvs/c/bin', '.pixi/bin'],
  )
  const tools = ['.venv/bin/tool', 'scripts/run', '.pixi/envs/default/bin/tool-d', 'tool-c', 'tool-p', 'tool-s']
  const search = `! grep -Rsl --exclude=page.md secret ${home.root}`
  const results = await resultsIn(home, 'app/docs', ['cd "$PROJECT_DIR/.."', ...tools, search])
  expect(results).toEqual(['', 'os a b', 'ruby', 'd', 'copied c', 'p', 's', ''])
})

test('git reads a worktree, a submodule and the repository above, and no credential', async () => {
  const home = homeWith(
    { 'lib/a': '', 'repo/docs/a': '' },
    `for each in lib repo; do (cd $each; git init -q; git add .; ${GIT} commit -qm $each); done
    cd repo; ${GIT} submodule -q add ../lib sub; ${GIT} commit -qm two; git worktree add -q ../tree
    for each in . sub; do
      git -C $each config remote.origin.url https://me:secret@example.com/a
      git -C $each config http.https://example.com/.extraheader secret
    done
    echo secret | tee .git/hooks/post-commit >>.git/logs/HEAD`,
  )
  const commands = [
    'cd "$PROJECT_DIR"',
    'git log -1 --format=%s; git status -suno; git remote get-url origin',
    `! grep -Rsl --exclude=page.md secret ${home.root}`,
    '! touch "$(git rev-parse --git-dir)/HEAD" 2>/dev/null',
  ]
  for (const [root, subject] of Object.entries({ tree: 'two', 'repo/sub': 'lib', 'repo/docs': 'two' }))
    expect(await resultsIn(home, root, commands)).toEqual(['', `${subject}\nhttps://example.com/a`, '', ''])
})

test("what a project's files claim shows nothing private, and a failure names what is hidden", async () => {
  const home = homeWith(
    {
      '.ssh/key': 'secret',
      'own.py': 'secret',
      'private/bin/deploy': '#!/bin/sh\nsecret',
      'private/loose.py': 'secret',
      'my data/a b': 'secret',
      'app/.git': 'gitdir: ~/repo/.git',
      'app/forged/.git': 'gitdir: ../worktrees/x',
      'app/worktrees/x/gitdir': '~/app/forged/.git',
      'app/worktrees/x/commondir': '~/repo/.git',
      'app/.venv/pyvenv.cfg': 'home = ~/.ssh',
      [`app/.venv/${SITE}/a.pth`]: '~/\n~/.ssh\n~/private',
      'app/.venv/bin/script': '#!~/private/bin/deploy',
    },
    `git init -q repo; echo secret >repo/.git/HEAD
    ln -s ~/private/bin/deploy app/.venv/bin/deploy; ln -s ~/.ssh/key app/.venv/bin/python; ln -s ~/.ssh app/.venv/share
    ln -s ~/.ssh app/bin; ln -s ~/my\\ data app/data; ln -s ~/gone app/broken`,
    ['app/.venv/bin', 'app/bin'],
  )
  const hides = (path) => expect.stringContaining(`The sandbox hides ${path}`)
  const isSilent = expect.stringMatching(/^the statement failed(?!.*sandbox)/)
  const cases = [
    [`! grep -Rsl --exclude=page.md secret ${home.root}`, ''],
    ['cat data/a\\ b', isSilent],
    ['ln -s "$PROJECT_DIR/bin" way; cat way/key', hides('~/.ssh/key, which way/key leads to. Move it')],
    ['cd "$PROJECT_DIR"; cat data/a\\ b', hides('~/my data/a b, which data/a b leads to')],
    ['deploy', expect.stringMatching(/"deploy" was not found\. The sandbox hides ~\/private\/bin\/deploy, which/)],
    ['.venv/bin/script', hides('~/private/bin/deploy, which .venv/bin/script leads to')],
    ['git status', hides('~/repo/.git. Git')],
    [`echo "No module named 'loose'"; false`, hides('~/private/loose.py')],
    ['cat broken', isSilent],
    ['data', isSilent],
    [`echo "key not found in /tmp, /dev/null or ${home.root}"; false`, isSilent],
    [`echo "warning: ${home.path('.ssh/key')} not found"; false`, isSilent],
  ]
  const commands = cases.map(([command]) => command)
  expect(await resultsIn(home, 'app', commands)).toEqual(cases.map(([, expected]) => expected))

  const aloud = await resultsIn(home, 'app', ['cat "$PROJECT_DIR/bin/key"'], { exit: 'shown' })
  expect(aloud).toEqual([hides('~/.ssh/key')])
})

import fs from 'node:fs'
import { delimiter, dirname } from 'node:path'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { Folder, guide, steps } from '../../support/folder'
import { outputsOf, runFiles } from '../../support/stages'
import { need } from '../../support/tools'

const SANDBOX = { sandbox: true }

beforeEach((context) => need('sandbox', context))
afterEach(() => vi.unstubAllEnvs())

function link(folder, name, target) {
  fs.mkdirSync(dirname(folder.path(name)), { recursive: true })
  fs.symlinkSync(target, folder.path(name))
}

/** A home folder for the user, in which each file that starts with #! can be run. */
function homeWith(files, onPath) {
  const home = new Folder(files)
  for (const [name, text] of Object.entries(files)) if (text.startsWith('#!')) fs.chmodSync(home.path(name), 0o755)
  vi.stubEnv('HOME', home.root)
  vi.stubEnv('PATH', [...onPath.map((name) => home.path(name)), process.env.PATH].join(delimiter))
  return home
}

const printing = (file) => `#!/bin/sh\ncat "$(dirname "$(readlink -f "$0")")/${file}"`

test('tools in the real home work, through links too, and bring no secret along', async () => {
  const secrets = [
    ...['.cargo/credentials.toml', '.local/share/keyrings/login', '.local/state/history', '.netrc', 'notes'],
    ...['repo/.env', 'repo/private', 'versions/1/etc/npmrc', '.local/share/venvs/b/pip.conf'],
  ]
  const home = homeWith(
    {
      ...Object.fromEntries(secrets.map((name) => [name, 'secret'])),
      '.cargo/bin/tool-c': '#!/bin/sh\nprintf c',
      'repo/bin/tool-r': '#!/bin/sh\nprintf r',
      'tool-h': '#!/bin/sh\nprintf h',
      'versions/1/bin/tool-a': printing('../lib/data'),
      'versions/1/lib/data': 'a',
      '.local/share/venvs/b/pyvenv.cfg': 'b',
      '.local/share/venvs/b/bin/tool-b': printing('../pyvenv.cfg'),
      '.global/node_modules/n/cli': printing('../dependency/data'),
      '.global/node_modules/dependency/data': 'n',
    },
    ['.cargo/bin', '.local/bin', 'current/bin', 'repo/bin', '.'],
  )
  link(home, 'current', 'alias/default')
  link(home, 'alias/default', home.path('versions/1'))
  link(home, '.local/bin/tool-b', '../share/venvs/b/bin/tool-b')
  link(home, '.local/bin/tool-n', home.path('.global/node_modules/n/cli'))
  const Stmts = ['for each in a b c h n r; do tool-$each; done', `! grep -rsl secret ${home.root}`]
  expect(await outputsOf(steps({ s: Stmts }), SANDBOX)).toEqual(['abchnr', ''])
})

test("a guide's own PATH shows it nothing more", async () => {
  const home = homeWith({ 'private/key': 'secret' }, [])
  const script = {
    Env: [`PATH=${home.path('private')}:/usr/bin:/bin`],
    ...steps({ s: [`test ! -e ${home.path('private')}`] }),
  }
  expect(await outputsOf(script, SANDBOX)).toEqual([''])
})

test('packages that are linked into the project are found, with their own dependencies', async () => {
  const outside = new Folder({
    'packages/a/package.json': '{}',
    'packages/a/index.js': 'console.log(require("b"), require("hoisted"))',
    'packages/b/package.json': '{}',
    'packages/b/index.js': 'module.exports = "b"',
    'node_modules/hoisted/index.js': 'module.exports = "hoisted"',
    'unrelated/file': '',
  })
  link(outside, 'packages/a/node_modules/b', '../../b')
  const Stmts = [
    `node -e 'require(process.env.PROJECT_DIR + "/app/node_modules/@scope/a")'`,
    `ls ${outside.root} | xargs`,
  ]
  const project = new Folder(guide('g', steps({ s: Stmts })))
  link(project, 'app/node_modules/@scope/a', outside.path('packages/a'))
  expect((await runFiles(project, SANDBOX)).outputs).toEqual(['b hoisted\n', 'node_modules packages\n'])
})

test.for([
  ['node', ['node -p "6 * 7"']],
  ['python3', ['python3 -c "import json, sqlite3; print(6 * 7)"']],
  ['git', ['git init -q', 'git -c user.name=a -c user.email=a@b commit -q --allow-empty -m 42', 'git log --format=%s']],
  ['go', [`echo 'package main; func main() { println(6 * 7) }' > a.go`, 'go run a.go']],
])('the real %s works', async ([tool, Stmts], context) => {
  await need(tool, context)
  expect((await outputsOf(steps({ s: Stmts }), SANDBOX)).at(-1)).toBe('42\n')
})

test("with a network, it reads the certificates that the user's own variable names, and not those that a guide names", async () => {
  const home = homeWith({ 'company.pem': 'trusted\n', 'private.pem': 'secret\n' }, [])
  vi.stubEnv('PIP_CERT', home.path('company.pem'))
  const env = ['PIP_CERT', `SSL_CERT_FILE=${home.path('private.pem')}`]
  const script = steps({ read: 'cat "$PIP_CERT" "$SSL_CERT_FILE" 2>/dev/null || true' })
  expect(await outputsOf(script, { env, sandbox: { network: true } })).toEqual(['trusted\n'])
  expect(await outputsOf(script, { env, sandbox: true })).toEqual([''])
})

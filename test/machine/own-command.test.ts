import fs from 'node:fs'
import { delimiter } from 'node:path'
import { describe, expect, test } from 'vitest'
import { Observation } from '../../dist/machine/host/own-command/observation.js'
import { Folder, guide, steps } from '../support/folder'
import { load, resultOf, start } from '../support/stages'
import { need } from '../support/tools'

const node = (code) => `#!/usr/bin/env node\n${code}\n`
const says = (word) => `#!/bin/sh\necho ${word} "$@"\n`
const json = JSON.stringify

/** Runs some statements in a project, with its commands observed as they are in a test. */
async function runIn(files, statements, options = {}) {
  const folder = files instanceof Folder ? files : new Folder(files)
  folder.write(guide('g', steps({ s: statements })))
  const loaded = await load(folder, options)
  const observation = new Observation(false)
  const { failure, outputs } = await resultOf(start(loaded, { observation }), loaded)
  expect(failure).toBe('')
  const used = Object.keys(observation.usage.files).map((file) => file.replace(`${folder.root}/`, ''))
  return { outputs, used: used.sort() }
}

describe('a bin', () => {
  test.for([
    ['a Node shebang', 'cli', node('console.log("ran", process.argv[2])')],
    ['Node with flags', 'cli', '#!/usr/bin/env -S node --expose-gc\ngc(); console.log("ran", process.argv[2])'],
    ['a shebang that ends in CRLF', 'cli', '#!/usr/bin/env node\r\nconsole.log("ran", process.argv[2])\r\n'],
    ['no shebang', 'cli.mjs', 'console.log("ran", process.argv[2])'],
    ['another shebang', 'cli.js', '#! /usr/bin/env bash\n[[ $1 ]] && echo ran "$1"'],
    ['awkward characters in its path', `it's $a "b" %20#/cli.js`, node('console.log("ran", process.argv[2])')],
  ])('runs with %s, though it is not executable', async ([, file, content]) => {
    const files = { 'package.json': json({ name: '@ann/tally', bin: file }), [file]: content }
    expect(await runIn(files, ["tally 'a  *'"])).toEqual({
      outputs: ['ran a  *\n'],
      used: [file, 'package.json'].sort(),
    })
  })

  test('may be a compiled program, whose mode is left as it is', async () => {
    const folder = new Folder({ 'package.json': json({ bin: { echo2: 'out' } }), out: fs.readFileSync('/bin/echo') })
    expect((await runIn(folder, ['echo2 a', 'echo2 b'])).outputs).toEqual(['a\n', 'b\n'])
    expect(fs.statSync(folder.path('out')).mode & 0o111).toBe(0)
  })

  test('says that it is not built, and works once the guide has built it', async () => {
    const files = { 'package.json': json({ bin: { tally: 'out.sh' } }), 'in.sh': says('built') }
    const { outputs } = await runIn(files, ['tally || echo $?', 'cp "$PROJECT_DIR"/{in,out}.sh', 'tally'])
    expect(outputs).toEqual([
      'tally: its "bin" in package.json is $PROJECT_DIR/out.sh, which does not exist. Build the project first.\n127\n',
      '',
      'built\n',
    ])
  })

  test('keeps its arguments, input, environment, name and exit code', async () => {
    const env = 'const { _, SHLVL, OLDPWD, ...env } = process.env; console.log(Object.entries(env).sort().join())'
    const files = {
      'package.json': json({ bin: { show: 'show.js', environment: 'env.js' } }),
      'env.js': node(env),
      'show.js': node(`debugger
        console.log(process.argv.slice(1).join('|'), require.main === module, require('fs').readFileSync(0, 'utf8'))
        process.exit(7)`),
    }
    const { outputs } = await runIn(files, [
      `printf in | show '' --require "a b" || echo $?`,
      'diff <(environment) <(node "$PROJECT_DIR/env.js")',
      'command -v show',
      'ls -A .. | grep -c node_modules || ls -A',
    ])
    expect(outputs).toEqual([
      '$PROJECT_DIR/node_modules/.bin/show||--require|a b true in\n7\n',
      '',
      '$PROJECT_DIR/node_modules/.bin/show\n',
      '0\n',
    ])
  })

  test.for([
    ['npm', { 'package.json': json({ workspaces: ['packages/*', '!packages/old'] }) }],
    ['Yarn 1', { 'package.json': json({ workspaces: { packages: ['./packages/a/'] } }) }],
    ['pnpm', { 'pnpm-workspace.yaml': 'packages:\n  - packages/**\n  - "!**/old/**"\n' }],
  ])('of a workspace of %s comes before those of dependencies', async ([, top]) => {
    const folder = new Folder({
      ...top,
      'packages/a/package.json': json({ name: 'a', bin: { one: 'cli' } }),
      'packages/a/cli': says('own'),
      'packages/a/node_modules/dep/package.json': json({ bin: { dep: 'cli' } }),
      'packages/old/package.json': json({ bin: { old: 'cli' } }),
      'packages/broken/package.json': '{',
      'node_modules/.bin/one': says('installed'),
    })
    fs.chmodSync(folder.path('node_modules/.bin/one'), 0o755)
    expect((await runIn(folder, ['one', '! command -v old dep'])).outputs).toEqual(['own\n', ''])
  })

  test('adds nothing to PATH when there is none', async () => {
    const check = `[[ $PATH == "$PROJECT_DIR/node_modules/.bin${delimiter}"'${process.env.PATH}' ]]`
    expect((await runIn({ 'package.json': json({ name: 'library' }) }, [check])).outputs).toEqual([''])
  })
})

describe('npx', () => {
  const files = {
    'package.json': json({ name: '@ann/tally-cli', version: '1.2.0', bin: { tally: 'cli' } }),
    cli: says('own'),
  }

  test('finds the command by its own name or that of its package', async () => {
    const ways = [
      ...['tally', '-y tally', '--offline --yes tally', '--no-install -- tally'],
      ...['@ann/tally-cli', '-y @ann/tally-cli@latest', '@ann/tally-cli@1.2.0'],
      ...['-p @ann/tally-cli tally', '--package=@ann/tally-cli -y tally'],
    ]
    const { outputs } = await runIn(files, ['export npm_config_offline=true', ...ways.map((way) => `npx ${way} -y a`)])
    expect(outputs.slice(1)).toEqual(ways.map(() => 'own -y a\n'))
  })

  test('leaves other versions, and what the guide has installed, to the real one', async () => {
    const { outputs } = await runIn(files, [
      'npx --offline @ann/tally-cli@0.1.0 2>&1 | grep -o -m1 ENOTCACHED',
      'mkdir -p node_modules/.bin deep && ln -s /bin/echo node_modules/.bin/tally && cd deep',
      'npx --offline tally installed',
    ])
    expect(outputs).toEqual(['ENOTCACHED\n', '', 'installed\n'])
  })
})

describe('what a command has used', () => {
  const manifest = json({ bin: { tool: 'cli.mjs', unused: 'unused.js' } })

  test('is each file of the project that it loaded, in any way', async () => {
    const files = {
      'package.json': manifest,
      'cli.mjs': node(`import './first.cjs'
        import { fork } from 'node:child_process'
        await import('./lazy.mjs')
        await import('./imported.json', { with: { type: 'json' } })
        await import('./broken.mjs').catch(() => {})
        await import(process.cwd() + '/readers.mjs')
        fork(new URL('./child.js', import.meta.url))`),
      'first.cjs': "require('./required.json'); require('dep')",
      'broken.mjs': 'export {',
      'imported.json': '1',
      'required.json': '1',
      ...Object.fromEntries(
        ['lazy.mjs', 'child.js', 'unused.js', 'node_modules/dep/index.js'].map((name) => [name, '']),
      ),
    }
    expect((await runIn(files, ['touch readers.mjs', 'tool'])).used.join(' ')).toBe(
      'broken.mjs child.js cli.mjs first.cjs imported.json lazy.mjs package.json required.json',
    )
  })

  test('is known in the sandbox too', async (context) => {
    await need('sandbox', context)
    const files = { 'package.json': manifest, 'cli.mjs': node("import './part.mjs'"), 'part.mjs': 'console.log(1)' }
    expect(await runIn(files, ['tool', 'npx tool'], { sandbox: true })).toEqual({
      outputs: ['1\n', '1\n'],
      used: ['cli.mjs', 'package.json', 'part.mjs'],
    })
  })

  test('is known of one that is killed', async () => {
    const files = {
      'package.json': manifest,
      'cli.mjs': node("import './part.mjs'; process.kill(process.pid, 'SIGKILL')"),
      'part.mjs': '',
    }
    expect((await runIn(files, ['! tool'])).used).toContain('part.mjs')
  })
})

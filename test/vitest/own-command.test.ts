import ts from 'typescript'
import { describe, expect, test } from 'vitest'
import { eventually, guide } from '../support/folder'
import { COUNT, COVERAGE, hitsIn, Program, Project, TALLY } from '../support/project'

const GREEN = /Waiting for file changes/
const RED = /Tests failed\. Watching/
const README = "{ markdown: 'README.md' }"
const ALWAYS = "{ markdown: 'README.md', cache: 'always' }"
const page = (...lines) => ({ 'README.md': ['```console', ...lines, '```\n'].join('\n') })

async function watching(project) {
  const vitest = project.start('vitest', ['--watch'])
  await vitest.next(GREEN)
  return vitest
}

describe("the tool's source", () => {
  test('is watched, also after a cached run and through a syntax error, and saved prose runs no command', async () => {
    const project = new Project(TALLY, ALWAYS)
    await project.pass()
    const vitest = await watching(project)
    expect(project.ran).toHaveLength(1)
    project.edit('src/count.js', '} words', '} things')
    expect(await vitest.next(RED)).toContain('2 things')
    project.edit('src/count.js', 'export', 'exprot')
    expect(await vitest.next(RED)).toContain('SyntaxError')
    project.write({ 'src/count.js': TALLY['src/count.js'] })
    await vitest.next(GREEN)
    project.edit('README.md', '```', 'Words\n\n```')
    expect(await vitest.next(GREEN)).toContain('1 step was cached')
    expect(project.ran).toHaveLength(4)
  })

  test('is part of the cache entry', async () => {
    const project = new Project(TALLY, ALWAYS)
    await project.pass()
    project.edit('src/count.js', '} words', '} things')
    await project.fail()
  })

  test('includes a new file in a folder that it lists, for the cache and in watch mode', async () => {
    const lister =
      "#!/usr/bin/env node\nimport fs from 'node:fs'\nconsole.log(...fs.readdirSync(`${import.meta.dirname}/src`))"
    const project = new Project(
      { ...TALLY, 'cli.js': lister, ...page(`$ ${COUNT('run')}`, '$ tally', 'count.js') },
      ALWAYS,
    )
    await project.pass()
    const vitest = await watching(project)
    expect(project.ran).toHaveLength(1)
    project.write({ 'src/sum.js': '' })
    expect(await vitest.next(RED)).toContain('count.js sum.js')
    project.remove('src/sum.js')
    await vitest.next(GREEN)
  })

  test('runs the page again when it is saved during the first run', async () => {
    const wait = '$ until [[ -f $PROJECT_DIR/saved ]]; do sleep 0.05; done'
    const project = new Project({ ...TALLY, ...page('$ tally a', '1 words', `$ ${COUNT('run')}`, wait) }, README)
    const vitest = project.start('vitest', ['--watch'])
    await eventually(() => expect(project.ran).toHaveLength(1))
    project.edit('src/count.js', '} words', '} things')
    project.write({ saved: '' })
    expect(await vitest.next(RED)).toContain('1 things')
  })

  test('does not set the watcher looping when the page builds it', async () => {
    // Each half of the build waits until the watcher has seen it, which a plugin tells by a file.
    const seen = (event) => `until rm node_modules/${event} 2>/dev/null; do sleep 0.02; done`
    const build = `$ (cd "$PROJECT_DIR"; rm src/count.js; ${seen('unlink')}; cp count.in src/count.js; ${seen('add')})`
    const files = { 'count.in': TALLY['src/count.js'], ...page(`$ ${COUNT('run')}`, '$ tally', 'none') }
    const project = new Project({ ...TALLY, ...files }, README)
    const tell = `(event, file) => file.endsWith('count.js') && fs.writeFileSync('node_modules/' + event, '')`
    const witness = `{ name: 'witness', configureServer: ({ watcher }) => void watcher.on('all', ${tell}) }`
    project.edit(
      'vitest.config.js',
      'export default { plugins: [',
      `import fs from 'node:fs'\nexport default { plugins: [${witness}, `,
    )
    const vitest = await watching(project)
    project.edit('README.md', '$ tally', `${build}\n$ tally`)
    await vitest.next(GREEN)
    project.edit('README.md', '```', 'Words\n\n```')
    await vitest.next(/was cached/)
    expect(project.ran).toHaveLength(2)
  })
})

test('the keys that ask for another run really run, and a save after them is cached again', async () => {
  const project = new Project(TALLY, README)
  const command = `${project.node} node_modules/vitest/vitest.mjs --watch`
  const env = { PATH: process.env.PATH, NO_COLOR: '1' }
  // Vitest reads keys only from a terminal.
  const vitest = new Program('script', ['-qec', command, '/dev/null'], { cwd: project.root, env })
  await vitest.next(GREEN)
  for (const [index, key] of ['a', 'r'].entries()) {
    vitest.child.stdin.write(key)
    await vitest.next(/RERUN[^]*Waiting for file changes/)
    expect(project.ran).toHaveLength(index + 2)
  }
  project.edit('README.md', '```', 'Words\n\n```')
  await vitest.next(/was cached[^]*Waiting for/)
  expect(project.ran).toHaveLength(3)
  vitest.child.stdin.write('q')
  await vitest.ended
})

describe('coverage', () => {
  test('is neither lacking after a cached run without it, nor lost when its own run is cached', async () => {
    const project = new Project(TALLY, ALWAYS)
    await project.pass()
    for (let time = 0; time < 2; time++) {
      await project.pass(COVERAGE)
      expect(hitsIn(project, 'src/count.js')).toEqual({ 2: 1, 3: 0, 4: 1 })
    }
    expect(project.ran).toHaveLength(2)
  })

  test("follows source maps to the files that are included, and adds up with the project's other tests", async () => {
    const source =
      'type Words = string[]\n\nexport function count(words: Words) {\n  if (!words.length)\n    return "none"\n  return `${words.length} words`\n}\n'
    const compilerOptions = { sourceMap: true, module: 'esnext', target: 'esnext' }
    const { outputText, sourceMapText } = ts.transpileModule(source, { fileName: 'count.ts', compilerOptions })
    const files = {
      ...TALLY,
      'cli.js': TALLY['cli.js'].replace('src', 'dist'),
      'lib/count.ts': source,
      'lib/unused.ts': 'console.log(1)',
      'dist/count.js': outputText,
      'dist/count.js.map': JSON.stringify({ ...JSON.parse(sourceMapText), sources: ['../lib/count.ts'] }),
      'count.test.js': "import { count } from './lib/count.ts'\ntest('none', () => count([]))",
    }
    const project = new Project(files, README, "{ globals: true, coverage: { include: ['lib/**'] } }")
    await project.pass([...COVERAGE, 'README.md'])
    expect(hitsIn(project, 'lib/count.ts')).toEqual({ 4: 1, 5: 0, 6: 1 })
    await project.pass(COVERAGE)
    expect(hitsIn(project, 'lib/count.ts')).toEqual({ 4: 2, 5: 1, 6: 1 })
    expect(project.read('coverage/lcov.info').match(/^SF:.*/gm)).toEqual(['SF:lib/count.ts', 'SF:lib/unused.ts'])
  })

  test('is right for a file that a loader has changed', async () => {
    const source =
      'type Long = { a: 1; b: 2 }\n\nif (process.argv[2])\n  console.log("some")\nelse\n  console.log("none")\n'
    const compilerOptions = { inlineSourceMap: true }
    const { outputText } = ts.transpileModule(source, { fileName: 'main.ts', compilerOptions })
    const loader = `require.extensions['.ts'] = (module, file) => module._compile(${JSON.stringify(outputText)}, file)`
    const files = {
      'package.json': '{ "type": "module", "bin": { "tally": "cli.cjs" } }',
      'cli.cjs': `#!/usr/bin/env node\n${loader}\nrequire('./lib/main.ts')`,
      'lib/package.json': '{}',
      'lib/main.ts': source,
    }
    const project = new Project({ ...files, ...page('$ tally', 'none') }, README)
    await project.pass(COVERAGE)
    expect(hitsIn(project, 'lib/main.ts')).toEqual({ 3: 1, 4: 0, 6: 1 })
  })

  test('counts what a server did before Ctrl-C ended it', async () => {
    const server = [
      '#!/usr/bin/env node',
      'await new Promise((resolve) => setTimeout(resolve, 50))',
      'setInterval(() => {}, 1e6)',
      "process.on('SIGUSR2', () => {",
      "  process.title = 'signalled'",
      '})',
      "if (process.argv[2]) process.title = 'never'",
      'console.log(`ready ${process.pid}`)',
    ].join('\n')
    // Ctrl-C comes once the observer has noted that the handler ran.
    const notes = `$(grep -om1 "/[^' ]*/observer.cjs" "$(command -v tally)" | head -1 | xargs dirname)/notes`
    const isNoted = `grep -qr '"startOffset":${server.indexOf('() => {\n')},"endOffset":[0-9]*,"count":1' "${notes}"`
    const Steps = {
      serve: { Terminal: 'a', Stmts: [{ Cmd: "sh -c 'echo $$ > pid; exec tally'", Until: 'ready' }] },
      use: { Terminal: 'b', Stmts: ['kill -USR2 $(<pid)', { Cmd: isNoted, Retry: '1m' }] },
      stop: { Terminal: 'a', Interrupt: true },
    }
    const project = new Project({ ...TALLY, 'cli.js': server, ...guide('g', { Terminals: { a: {}, b: {} }, Steps }) })
    await project.pass(COVERAGE)
    expect(hitsIn(project, 'cli.js')).toEqual({ 2: 1, 3: 1, 4: 1, 5: 1, 7: 1, 8: 1 })
  })
})

// A user's project, driven from outside. E2E_MODULES names a node_modules folder with another Vitest and Node to use.
import { spawn } from 'node:child_process'
import fs from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import { expect, onTestFinished } from 'vitest'
import { CHECKOUT, eventually, Folder } from './folder'

const other = process.env.E2E_MODULES
const NODE = other ? join(other, `node-linux-${process.arch}/bin/node`) : process.execPath
const PACKAGES = {
  vitest: join(other ?? join(CHECKOUT, 'node_modules'), 'vitest'),
  'vitest-guides': other ? join(other, 'vitest-guides') : CHECKOUT,
}

/** A program that is running, or has run. */
export class Program {
  output = ''
  stdout = ''
  stderr = ''

  constructor(command, args, options) {
    this.child = spawn(command, args, options)
    for (const name of ['stdout', 'stderr'])
      this.child[name].setEncoding('utf8').on('data', (text) => {
        this[name] += text
        this.output += stripVTControlCharacters(text)
      })
    this.ended = new Promise((resolve, reject) =>
      this.child.on('error', reject).on('close', (status) => resolve(Object.assign(this, { status }))),
    )
    onTestFinished(async () => {
      // A Vitest that is restarting can miss a signal.
      const insisting = setTimeout(() => this.child.kill('SIGKILL'), 10_000)
      this.child.kill()
      await this.ended
      clearTimeout(insisting)
    })
  }

  /** Waits for new output to match, and gives all that came since the last call. */
  async next(pattern) {
    await eventually(() => expect(this.output).toMatch(pattern))
    const { output } = this
    this.output = ''
    return output
  }
}

export class Project extends Folder {
  node = NODE

  /** @param options the source text of the plugin's options. @param test that of Vitest's. */
  constructor(files, options = '{}', test = '{}') {
    super({ 'package.json': '{ "type": "module" }' })
    this.configure(options, test)
    this.write(files)
    this.temporary = new Folder()
    fs.mkdirSync(this.path('node_modules'), { recursive: true })
    for (const [name, path] of Object.entries(PACKAGES)) fs.symlinkSync(path, this.path(`node_modules/${name}`))
  }

  configure(options, test = '{}') {
    this.write({
      'vitest.config.js': `import { guides } from 'vitest-guides'\nexport default { plugins: [guides(${options})], test: ${test} }\n`,
    })
  }

  start(program, args, env = {}) {
    const { HOME, PATH, DOCKER_HOST } = process.env
    const script = program === 'vitest' ? 'vitest/vitest.mjs' : 'vitest-guides/dist/cli/main.js'
    return new Program(NODE, [this.path(`node_modules/${script}`), ...args], {
      cwd: this.root,
      env: {
        HOME,
        DOCKER_HOST,
        PATH: dirname(NODE) + delimiter + PATH,
        TMPDIR: this.temporary.root,
        NO_COLOR: '1',
        ...env,
      },
    })
  }

  /** Runs Vitest once. `tests` has the state of each test, by its names joined with " > ". */
  async vitest(args = [], env = {}) {
    const report = this.path('node_modules/report.json')
    fs.rmSync(report, { force: true })
    const reporters = ['--reporter=default', '--reporter=json', `--outputFile.json=${report}`]
    const { status, output } = await this.start('vitest', ['run', ...reporters, ...args], env).ended
    const files = fs.existsSync(report) ? JSON.parse(fs.readFileSync(report, 'utf8')).testResults : []
    const results = files.flatMap(({ assertionResults }) => assertionResults)
    const tests = Object.fromEntries(
      results.map((each) => [[...each.ancestorTitles, each.title].join(' > '), each.status]),
    )
    return { status, output, tests, results }
  }

  /** Runs Vitest once, which must pass. */
  async pass(args, env) {
    const result = await this.vitest(args, env)
    expect(result.status, result.output).toBe(0)
    return result
  }

  /** Runs Vitest once, which must fail. */
  async fail(args, env) {
    const result = await this.vitest(args, env)
    expect(result.status, result.output).toBe(1)
    return result
  }

  cli(args, env) {
    return this.start('vitest-guides', args, env).ended
  }

  /** The words that `COUNT` statements have logged. */
  get ran() {
    return this.has('ran.log') ? this.read('ran.log').trim().split('\n') : []
  }

  /** The folders that runs on the host have left behind. */
  get leftovers() {
    return this.temporary.list('.').filter((name) => name.startsWith('vitest-guides-'))
  }
}

/** A statement for the host that prints nothing, and logs a word for `ran`. */
export const COUNT = (word) => `echo ${word} >> "$PROJECT_DIR/ran.log"`

/** A project with a command, `tally`, and a page that runs it. */
export const TALLY = {
  'package.json': '{ "name": "tally", "type": "module", "bin": "cli.js" }',
  'cli.js': "#!/usr/bin/env node\nimport { count } from './src/count.js'\nconsole.log(count(process.argv.slice(2)))\n",
  'src/count.js':
    "export function count(words) {\n  if (!words.length)\n    return 'none'\n  return `${words.length} words`\n}\n",
  'README.md': `\`\`\`console\n$ ${COUNT('run')}\n$ tally a b\n2 words\n\`\`\`\n`,
}

/** Flags with which Vitest writes what `hitsIn` reads. */
export const COVERAGE = ['--coverage', '--coverage.reporter=lcovonly']

/** How often each line of a file has run, by its number. */
export function hitsIn(project, file) {
  const record = project.read('coverage/lcov.info').split(`SF:${file}\n`)[1]?.split('end_of_record')[0]
  return record && Object.fromEntries([...record.matchAll(/^DA:(\d+),(\d+)/gm)].map(([, line, hits]) => [line, +hits]))
}

import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { time } from './measure.mjs'

const CHECKOUT = join(import.meta.dirname, '../..')
const scratch = fs.mkdtempSync(join(tmpdir(), 'guides-bench-'))
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }))

export const VITEST = join(CHECKOUT, 'node_modules/vitest/vitest.mjs')

export function folderOf(files) {
  const root = fs.mkdtempSync(join(scratch, 'case-'))
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(root, name)), { recursive: true })
    fs.writeFileSync(join(root, name), text)
  }
  return root
}

export function times(count, make) {
  return Array.from({ length: count }, (_, index) => make(index))
}

/** @param steps the statements of each step, as one text. */
export function guideFiles(name, steps, image) {
  const script = steps.map((text, index) => `Steps: s${index}: Stmts: ${JSON.stringify(text)}\n`)
  const prose = steps.map((_, index) => `Now for step ${index}:\n\n{{ step "s${index}" }}\n\n`)
  return {
    [`guides/${name}/guide.cue`]: (image ? `Image: "${image}"\n` : '') + script.join(''),
    [`guides/${name}/en.md`]: `---\ntitle: ${name}\n---\n\n${prose.join('')}`,
  }
}

/** @param steps each `{ command, output }`, or `{ file, text }`. */
export function pageOf(steps, language = 'console') {
  const blockOf = ({ command, output, file, text }) =>
    file ? `text file=${file}\n${text}` : `${language}\n$ ${command}\n${output}`
  return steps.map((step, index) => `Now for step ${index}:\n\n\`\`\`${blockOf(step)}\`\`\`\n\n`).join('')
}

/** A project whose snapshots are recorded. With `options` as `null` it has no plugin. */
export async function projectOf(files, options = {}) {
  const plugin = options && `import { guides } from 'vitest-guides'`
  const root = folderOf({
    ...Object.assign({}, ...files),
    'node_modules/.keep': '',
    'vitest.config.mjs': `${plugin ?? ''}
      import '${new URL('./note-memory.mjs', import.meta.url)}'
      export default { plugins: [${options ? `guides(${JSON.stringify(options)})` : ''}] }`,
  })
  fs.symlinkSync(CHECKOUT, join(root, 'node_modules/vitest-guides'))
  fs.symlinkSync(dirname(VITEST), join(root, 'node_modules/vitest'))
  const run = (...args) => time(process.execPath, [VITEST, 'run', ...args], root)
  const firstRun = await run()
  return {
    root,
    firstRun,
    run,
    /** As after a fresh install: every script is evaluated again. */
    runCold() {
      for (const cache of ['.cache', '.vite'])
        fs.rmSync(join(root, 'node_modules', cache), { recursive: true, force: true })
      return run()
    },
    /** Of the last run. See note-memory.mjs. */
    peakMegabytes: () => Math.round((Number(fs.readFileSync(join(root, 'peak'), 'utf8')) * 1024) / 1e6),
  }
}

/** @returns a function that times Vitest on one test that does nothing, without the plugin. */
export async function emptyTest() {
  const { run } = await projectOf([{ 'one.test.js': "import { test } from 'vitest'\ntest('one', () => {})\n" }], null)
  return run
}

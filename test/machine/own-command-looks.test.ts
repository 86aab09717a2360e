import fs from 'node:fs'
import { expect, test } from 'vitest'
import { isCurrent, Observation } from '../../dist/machine/host/own-command/observation.js'
import { Folder, guide, steps } from '../support/folder'
import { load, resultOf, start } from '../support/stages'

/** Runs a project's command, whose code has `fs` and the project's path as `root`. */
async function observe(code, statement = 'tool') {
  const folder = new Folder({
    'package.json': '{ "bin": { "tool": "cli.js" } }',
    'cli.js': `#!/usr/bin/env node\nconst fs = require('node:fs'), root = __dirname\n${code}\n`,
    'parts/deep/a.js': '',
    'parts/shadowed/index.js': '',
    'node_modules/other/index.js': '',
    ...guide('g', steps({ s: statement })),
  })
  const loaded = await load(folder)
  const observation = new Observation(false)
  const { failure, outputs } = await resultOf(start(loaded, { observation }), loaded)
  expect(failure).toBe('')
  return { folder, outputs, usage: observation.usage }
}

test.for([
  ['fs.readdirSync(`${root}/parts`)', 'parts/b.js'],
  ['fs.readdir(Buffer.from(`${root}/parts/`), () => {})', 'parts/b.js'],
  ['import("node:fs/promises").then(({ readdir }) => readdir(new URL(`file://${root}/parts`)))', 'parts/b.js'],
  ['fs.readdirSync(`${root}/parts`, { recursive: true })', 'parts/deep/b.js'],
  ['fs.opendirSync(`${root}/parts`).closeSync()', 'parts/b.js'],
  ['fs.promises.opendir(`${root}/parts`).then((folder) => folder.close())', 'parts/b.js'],
  ['fs.promises.cp(`${root}/parts`, "copy", { recursive: true })', 'parts/deep/b.js'],
  ['fs.cpSync(`${root}/parts`, "copy", { recursive: true })', 'parts/deep/b.js'],
  ['process.chdir(root); fs.readdirSync("parts")', 'parts/b.js'],
  ['fs.symlinkSync(root, "link"); fs.readdirSync("link/parts")', 'parts/b.js'],
  ['fs.readdir(`${root}/plugins`, () => {})', 'plugins/b.js'],
  ['fs.existsSync(`${root}/b.json`)', 'b.json'],
  ['fs.statSync(`${root}/b.json`, { throwIfNoEntry: false })', 'b.json'],
  ['fs.promises.access(`${root}/b.json`).catch(() => {})', 'b.json'],
  ['fs.promises.readFile(`${root}/b.json`).catch(() => {})', 'b.json'],
  ['try { fs.readFileSync(`${root}/b.json`, "utf8") } catch {}', 'b.json'],
  ['fs.createReadStream(`${root}/b.json`).on("error", () => {})', 'b.json'],
  ['try { require("./parts/b") } catch {}', 'parts/b.json'],
  ['try { require.resolve("./parts/b") } catch {}', 'parts/b/index.js'],
  ['require("./parts/shadowed")', 'parts/shadowed.js'],
  ['try { require("optional") } catch {}', 'node_modules/optional/index.js'],
  ['import("./parts/b.mjs").catch(() => {})', 'parts/b.mjs'],
  ['import("@an/optional").catch(() => {})', 'node_modules/@an/optional/index.js'],
])('after %s, the result holds until there is %s', async ([code, file]) => {
  const { folder, usage } = await observe(code)
  folder.write({ 'unrelated.txt': '' })
  expect(isCurrent(usage)).toBe(true)
  folder.write({ [file]: '' })
  expect(isCurrent(usage)).toBe(false)
})

test('a result does not outlive a file that the command has found', async () => {
  const { folder, usage } = await observe('fs.existsSync(`${root}/parts/deep/a.js`)')
  fs.rmSync(folder.path('parts/deep/a.js'))
  expect(isCurrent(usage)).toBe(false)
})

test('a file that the command makes and removes again does not outdate the result', async () => {
  const code = 'const lock = `${root}/lock`; fs.writeFileSync(lock, ""); fs.statSync(lock); fs.rmSync(lock)'
  expect(isCurrent((await observe(code)).usage)).toBe(true)
})

test("the command's errors and warnings are those that it has when nobody observes it", async () => {
  const code = 'try { fs.readdirSync("none") } catch (error) { console.log(error.stack) }\nfs.readFileSync("none")'
  const statements = ['export NODE_PENDING_DEPRECATION=1', '! tool', '! node "$PROJECT_DIR/cli.js"']
  const [, observed, plain] = (await observe(code, statements)).outputs
  expect(observed).toContain('ENOENT')
  expect(observed).toBe(plain)
})

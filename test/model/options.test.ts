import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
import { guides } from '../../dist/index.js'
import { guide, steps } from '../support/folder'
import { Project } from '../support/project'

test('an Endpoint that is not set fails only the guide that needs it', async () => {
  const script = steps({ a: 'true' })
  const files = { ...guide('plain', script), ...guide('served', { ...script, Presteps: [{ Package: 'p' }] }) }
  const project = new Project(
    files,
    '{ tags: null, rules: { a: undefined }, presteps: { p: { Endpoint: undefined } } }',
  )
  await project.pass(['guides/plain', '-u'])
  expect((await project.fail(['guides/served', '-u'])).output).toContain('prestep "p" failed: its Endpoint is not set')
})

test('the options are checked without loading ajv', () => {
  const script = `import { createRequire } from 'node:module'
    import { guides } from '${new URL('../../dist/vitest/plugin.js', import.meta.url)}'
    guides({ render: { out: 'a' } })
    console.log(Object.keys(createRequire(import.meta.url).cache).join())
    process.exit()`
  const loaded = execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' })
  expect(loaded).not.toContain('/ajv/')
})

test('a fault in the options has no frame of ours', () => {
  expect(() => guides({ markdown: [{}] })).toThrow(
    expect.objectContaining({
      stack: expect.not.stringContaining(fileURLToPath(new URL('../../dist', import.meta.url))),
    }),
  )
})

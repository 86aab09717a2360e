import fs from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { CHECKOUT } from '../support/folder'
import { Program, Project } from '../support/project'

const TSC = join(CHECKOUT, 'node_modules/typescript/bin/tsc')

test("code that was written for the released types compiles against today's", async () => {
  const project = new Project({ 'types.mts': fs.readFileSync(join(import.meta.dirname, 'types.mts')) })
  const args = [TSC, '--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', 'types.mts']
  const { status, output } = await new Program(process.execPath, args, { cwd: project.root }).ended
  expect({ status, output }).toEqual({ status: 0, output: '' })
})

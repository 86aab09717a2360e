import fs from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { CHECKOUT } from '../support/folder'
import { Program, Project } from '../support/project'

const TSC = join(CHECKOUT, 'node_modules/typescript/bin/tsc')

test.for(['types.mts', 'types-0.2.mts'])("%s, written for released types, compiles against today's", async (name) => {
  const project = new Project({ 'types.mts': fs.readFileSync(join(import.meta.dirname, name)) })
  const args = [TSC, '--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', 'types.mts']
  const { status, output } = await new Program(process.execPath, args, { cwd: project.root }).ended
  expect({ status, output }).toEqual({ status: 0, output: '' })
})

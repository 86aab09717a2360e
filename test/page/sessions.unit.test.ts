import { expect, test } from 'vitest'
import { fence, gist, Page } from '../support/page-reading'
import { WHOLE } from './whole-statements'

const session = (...lines) => new Page(fence('console', ...lines))

test.for(WHOLE)('%j is one statement, on bare lines and after "> "', async (command) => {
  const [first, ...rest] = command.split('\n')
  for (const lines of [rest, rest.map((line) => `> ${line}`)]) {
    const { steps } = await session(`$ ${first}`, ...lines, '> output', '$ next').load()
    expect(gist(steps)).toEqual([[command, '> output'], ['next']])
  }
})

test('"% " is a prompt only in a block that starts with it', async () => {
  expect(gist((await session('% a', '% b').load()).steps)).toEqual([['a'], ['b']])
  expect(gist((await session('$ a', '% b').load()).steps)).toEqual([['a', '% b']])
})

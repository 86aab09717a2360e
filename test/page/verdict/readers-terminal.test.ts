// What a reader's terminal does is no fault of the page.
import { expect, test } from 'vitest'
import { fence, Page } from '../../support/pages'
import { MACHINES } from '../../support/stages'
import { need } from '../../support/tools'

test.for(MACHINES)('on the $machine, clear and tput succeed, and TERM stays dumb', async (each, context) => {
  await need(each.machine, context)
  const lines = [
    fence('sh title="banner.sh"', 'set -e', 'clear', 'echo "$(tput setaf 2)ready$(tput sgr0)"'),
    fence('console', '$ bash banner.sh', 'ready'),
    fence('console', '$ clear', '$ tput bold; echo $TERM', 'dumb', '$ tput cols', '80'),
    fence('console', '$ tput no-such-capability'),
  ]
  const { kinds } = await new Page(lines, { files: true, image: each.on.Image, ...each.options }).judge()
  expect(kinds).toEqual(['pass', 'pass', 'pass', 'fail'])
})

test("a guide's own clear is left alone", async () => {
  const page = new Page(fence('console', '$ function clear { echo mine; }', '$ clear', 'mine'))
  expect((await page.judge()).failure).toBe('')
})

test('what bash says of a job may be shown, checks nothing, and is kept by -u', async () => {
  const lines = (word) => [
    fence('console', '$ sleep 30 &', '[1] 4242'),
    fence('console', '$ kill %1; echo gone', word, '[1]+  Terminated              sleep 30'),
  ]
  const page = new Page(lines('going'))
  const { verdicts } = await page.update()
  expect(verdicts.map(({ checked }) => checked)).toEqual(['exit', 'output'])
  expect(page.text).toBe(new Page(lines('gone')).text)
  expect((await page.judge()).failure).toBe('')
})

test('a line like a job number is output where no job starts', async () => {
  expect((await new Page(fence('console', '$ true && true', '[1] 42')).judge()).kinds).toEqual(['fail'])
})

test('a listed prompt whose last space was trimmed is answered with Enter', async () => {
  const lines = fence('console', '$ read -p "Name [Ann]: " name; echo "${name:-Ann}"', 'Name [Ann]:', 'Ann')
  expect((await new Page(lines, { prompts: ['Name [Ann]: '] }).judge()).failure).toBe('')
})

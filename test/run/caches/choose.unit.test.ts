import { expect, test } from 'vitest'
import { cachesFor } from '../../../src/run/caches/choose.js'
import { fixtureOf } from '../../../src/run/preparation/fixture.js'
import { fence, Page } from '../../support/page-reading'

/** The caches that a page is lent from its first run on. */
async function lentTo(lines, { hasNetwork = true, isWatched = false, given = {}, ...style } = {}) {
  const page = new Page(lines, { run: 'shell', fixture: '.', ...style })
  page.write(given)
  const [guide] = (await page.load()).guides
  const chosen = cachesFor(guide, { hasNetwork, isWatched, fixture: await fixtureOf(guide, page.project) })
  return chosen.flatMap(({ tool, isCalled }) => (isCalled ? tool.name : []))
}

const shown = (command) => fence('console', `$ ${command}`, 'its output')
const unshown = (command) => fence('sh', command)

test.each([
  ['go test -v ./...', ['go-build', 'go-modules']],
  ['go build -v ./...', ['go-modules']],
  ['go get -x example.com/widget', []],
  ['ls ~/go/pkg/mod; go build', ['go-build']],
  ['npx cowsay', ['npm']],
  ['npm install --loglevel=http left-pad', []],
  ['npm install --offline left-pad', []],
  ['pip install flask', []],
  ['python3 -m pip install -q flask', ['pip']],
  ['uv pip install --quiet flask', ['uv']],
  ['cargo run', []],
  ['cargo run -q', ['cargo']],
  ['pnpm add left-pad', []],
  ['cat cargo.txt pnpm-lock.yaml algo run', []],
])('where the output of "%s" is shown, a page gets %j', async (command, names) => {
  expect(await lentTo(shown(command))).toEqual(names)
})

test.each([
  ['pip install flask', ['pip']],
  ['pip install flask || true', ['pip']],
  ['pip install "flask>=3" >/dev/null', ['pip']],
  ['pip install flask | tail -1', []],
  ['pip install flask >install.log', []],
  ['cargo build', ['cargo']],
  ['go build -v', ['go-build', 'go-modules']],
])('where the output of "%s" is not checked, a page gets %j', async (command, names) => {
  expect(await lentTo(unshown(command))).toEqual(names)
})

test('output counts as checked if it is stored, or if a person watches', async () => {
  expect(await lentTo(unshown('cargo build'), { unshown: 'snapshot' })).toEqual([])
  expect(await lentTo(unshown('cargo build'), { isWatched: true })).toEqual([])
})

test('without a network, no download is lent', async () => {
  expect(await lentTo(unshown('go build; npm ci; cargo build'), { hasNetwork: false })).toEqual(['go-build'])
})

test("the calls in a fixture's Makefile or script count for the command that runs it, and for no other", async () => {
  const given = { 'app/Makefile': 'all:\n\tgo build -v .\n', 'ci/setup.sh': 'pip install flask\n' }
  expect(await lentTo(shown('cd app && make'), { given })).toEqual(['go-modules'])
  expect(await lentTo(unshown('make; sh ci/setup.sh'), { given })).toEqual(['go-build', 'go-modules', 'pip'])
  expect(await lentTo(shown('go build'), { given })).toEqual(['go-build', 'go-modules'])
})

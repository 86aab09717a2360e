import { once } from 'node:events'
import { createServer } from 'node:net'
import { expect, onTestFinished, test } from 'vitest'
import { imageWith } from '../support/images'
import { need } from '../support/tools'
import { expectAsRecorded, failedIn, HOST_ENV, projectOf02, RUNS } from './fixture'

/** What the guides take from their user's environment, and one variable that they must not get. */
const ENV = { ...HOST_ENV, API_TOKEN: 'secret-of-today', PAGE_TOKEN: 'hidden-today', NOT_PASSED: 'mine' }
const IN_CI = { ...ENV, CI: 'true' }

/** Teardowns write here, where no file is compared. */
const TEARDOWN_LOG = 'node_modules/teardown.log'

/** Starts the server that the sandbox's pages call, and gives its port. */
async function startServer() {
  const server = createServer((socket) => socket.end('pong\n'))
  onTestFinished(() => server.close())
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return String(server.address().port)
}

test.for(RUNS)('%s, pages in every style pass and are torn down, and no byte changes', async ([, args, env]) => {
  const project = projectOf02('markdown')
  await expectAsRecorded(project, args, { ...ENV, ...env })
  expect(project.read(TEARDOWN_LOG)).toBe('entry behind\ntop\n')
})

test.for(RUNS)('%s, scripts, their pages and the matcher pass, and no byte changes', async ([, args, env]) => {
  const project = projectOf02('scripts')
  await expectAsRecorded(project, args, { ...ENV, ...env })
  expect(project.read(TEARDOWN_LOG)).toBe('fields behind\n')
})

test.for(RUNS)('%s, guides in the sandbox pass, and no byte changes', async ([, args, env], context) => {
  await need('sandbox', context)
  await expectAsRecorded(projectOf02('sandbox'), args, { ...ENV, PORT: await startServer(), ...env })
})

test.for(RUNS)('%s, Docker guides with settings pass, and no byte changes', async ([, args, env], context) => {
  await need('docker', context)
  const IMAGE_WITH_ENTRY_POINT = await imageWith({ Entrypoint: ['env', 'ENTERED=yes'] })
  await expectAsRecorded(projectOf02('docker'), args, { ...ENV, IMAGE_WITH_ENTRY_POINT, ...env })
})

test.for(RUNS)('%s, a script for the cue program passes, and no byte changes', async ([, args, env], context) => {
  await need('cue', context)
  await expectAsRecorded(projectOf02('cue'), args, env)
})

test.for(RUNS)('%s, the config that adopt wrote passes, and no byte changes', async ([, args, env], context) => {
  await need('sandbox', context)
  await expectAsRecorded(projectOf02('adopted'), args, env)
})

test.for(RUNS)('%s, what init wrote passes, and no byte changes', async ([, args, env]) => {
  await expectAsRecorded(projectOf02('started'), args, env)
})

test('snapshots, pages and pictures that are missing are written as they were', async () => {
  const project = projectOf02('scripts')
  // The other guide prints random values.
  for (const name of ['snapshots/fields', 'snapshots/howto', 'site']) project.remove(name)
  project.restore('site/vitepress/about.md')
  await expectAsRecorded(project, [], ENV)
})

test('-u writes output that is missing or old as it was, in every style of page', async () => {
  const project = projectOf02('markdown')
  project.edit('docs/settings.md', '"\n$API_TOKEN and $PAGE_TOKEN\n', '"\n')
  project.edit('docs/shell.md', '\nHello, <your-name>\n', '\n')
  project.edit('docs/shell.md', 'cherry\nplum\n', 'cherry\n')
  project.edit('docs/prompts.md', '\n    indented\n', '\n    old\n')
  project.edit('docs/sessions.md', '\ntwo\n', '\nold\n')
  project.edit('docs/sessions.md', '\n    admonition\n', '\n')
  project.edit('docs/loose.md', 'lot … sold', 'lot … kept')
  project.edit('docs/tabs/vitepress.md', '\narrived\n', '\nold\n')
  await expectAsRecorded(project, ['-u'], ENV)
})

test('a page still fails where it is wrong, whatever its style allows', async () => {
  const project = projectOf02('markdown')
  const mistakes = [
    ['docs/comparators.md', 'durations', 'baked in 9', 'boiled in 9'],
    ['docs/comparators.md', 'timestamps', 'picked 2001', 'sold 2001'],
    ['docs/comparators.md', 'uuids', 'order eeee', 'offer eeee'],
    ['docs/comparators.md', 'git-hashes', 'commit 0123', 'tree 0123'],
    ['docs/comparators.md', 'ports', 'shop.test:8080', 'farm.test:8080'],
    ['docs/comparators.md', 'go-test', 'TestPick (1', 'TestSell (1'],
    ['docs/comparators.md', 'go-bench', '\t3 allocs', '\t4 allocs'],
    ['docs/comparators.md', 'whitespace', 'pear 12', 'pear12'],
    ['docs/comparators.md', 'own', 'QUINCE', 'MEDLAR'],
    ['docs/exact.md', 'dots', "echo 'Loading...'", "echo 'Loading it'"],
    ['docs/exact.md', 'silent', '$ true', '$ echo unshown'],
    ['docs/loose.md', 'unshown', '$ echo "$RANDOM"', '$ false'],
    ['docs/loose.md', 'marks', '[snip]\n9', '[snip]\n10'],
    ['docs/own-tool.md', 'typed', 'you said plum', 'you said fig'],
    ['docs/settings.md', 'echo unread', '# Settings\n', '```bash\necho unread\n```\n'],
    ['docs/shell.md', 'cd fruit', 'cherry\nplum', 'cherry\nfig'],
    ['docs/tabs/vitepress.md', 'van > echo "second, by $by"', 'second, by van', 'second, by cart'],
    ['docs/words.md', 'codes', 'exit=1,2', 'exit=1,3'],
  ]
  for (const [page, , from, to] of mistakes) project.edit(page, from, to)
  const { tests } = await project.fail([], IN_CI)
  expect(failedIn(tests)).toEqual(mistakes.map(([page, name]) => `${page} > ${name}`).sort())
  // After a statement has failed, only `afterFailure: 'continue'` goes on.
  expect(tests).toMatchObject({ 'docs/loose.md > compared': 'passed', 'docs/words.md > after': 'skipped' })
})

test('a snapshot, a snapshot of the matcher, a page and a picture each still fail when they are wrong', async () => {
  const project = projectOf02('scripts')
  project.edit('snapshots/varying/en.snap', ' kg\n', ' lb\n')
  project.edit('snapshots/varying/en.snap', ' grams\n', ' ounces\n')
  project.edit('__snapshots__/matcher.test.js.snap', ' kg\n', ' lb\n')
  project.edit('site/docusaurus/fields_en.md', '\nbefore\n', '\nafter\n')
  project.edit('site/mkdocs/en/howto/deliver.assets/map.svg', 'width="2"', 'width="3"')
  const { tests, output } = await project.fail([], IN_CI)
  expect(failedIn(tests)).toEqual(['the matcher with whitespace', 'varying > own', 'varying > whitespace'])
  expect(output).toContain('site/docusaurus/fields_en.md')
  expect(output).toContain('site/mkdocs/en/howto/deliver.assets/map.svg')
})

test('a guide is cached until one of its inputs changes', async () => {
  const project = projectOf02('scripts')
  async function runsSoFar() {
    await project.pass(['guides/fields'], ENV)
    return project.read(TEARDOWN_LOG).trimEnd().split('\n').length
  }
  expect([await runsSoFar(), await runsSoFar()]).toEqual([1, 1])
  project.edit('guides/fields/prices.csv', '3', '4')
  expect(await runsSoFar()).toBe(2)
})

test("-u removes the snapshot and the site's pages of a deleted guide, and no page of the user's", async () => {
  const project = projectOf02('scripts')
  project.remove('guides/varying')
  await project.pass(['-u'], ENV)
  const gone = [
    'snapshots/varying',
    'site/vitepress/varying',
    'site/docusaurus/varying_en.mdx',
    'site/mkdocs/en/varying.md',
  ]
  expect(gone.filter((name) => project.has(name))).toEqual([])
  const others = Object.entries(project.recorded).filter(([name]) => !/varying|index\.html/.test(name))
  expect(project.files()).toMatchObject(Object.fromEntries(others))
})

// The store alone, with real processes that save at once, are killed, or run out of room.
import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { CacheStore } from '../../../dist/files/kept/cache-store.js'
import { TooLarge } from '../../../dist/files/kept/kept-folder.js'
import { HostFolders } from '../../../dist/machine/host/folders.js'
import { CHECKOUT, Folder } from '../../support/folder'
import { Program } from '../../support/project'
import { need } from '../../support/tools'

/** Borrows a copy of the kept folder, as a run does. */
async function borrow(store, name = 'loom') {
  const home = new Folder()
  const root = { seen: home.root, real: home.root }
  const folders = new HostFolders(root, root)
  const kept = store.keptFolder('host', name)
  await kept.lend((items) => folders.put(home.path('copy'), items))
  return {
    files: () => Object.fromEntries(home.list('copy').map((file) => [file, home.read(`copy/${file}`)])),
    save(files) {
      for (const [file, text] of Object.entries(files)) home.write({ [`copy/${file}`]: text })
      const found = folders.read(home.path('copy'), () => true)
      return kept.save(found, {})
    },
  }
}

/** The text of a program in which `change(work)` borrows a copy, lets `work` change it, and saves it. */
const programWith = (body) => `
  import fs from 'node:fs'
  import { CacheStore } from '${join(CHECKOUT, 'dist/files/kept/cache-store.js')}'
  import { HostFolders } from '${join(CHECKOUT, 'dist/machine/host/folders.js')}'
  const [store, scratch, own] = process.argv.slice(1)
  async function change(work) {
    const home = fs.mkdtempSync(scratch + '/')
    const folders = new HostFolders({ seen: home, real: home }, { seen: home, real: home })
    const [kept, copy] = [new CacheStore(store).keptFolder('host', 'loom'), home + '/copy']
    await kept.lend((items) => folders.put(copy, items))
    fs.mkdirSync(copy, { recursive: true })
    work(copy)
    await kept.save(folders.read(copy, () => true), {})
    fs.rmSync(home, { recursive: true })
  }
  ${body}`

const argumentsFor = (body, store, ...more) => [
  ...['--input-type=module', '-e', programWith(body)],
  ...[store.folder, new Folder().root, ...more],
]
const newStore = (mostBytes) => new CacheStore(new Folder().root, mostBytes)

test('two runs that overlap each keep what they have changed', async () => {
  const store = newStore()
  await (await borrow(store)).save({ shared: 'old' })
  const [one, other] = [await borrow(store), await borrow(store)]
  await one.save({ a: 'a' })
  await other.save({ b: 'b' })
  expect((await borrow(store)).files()).toEqual({ a: 'a', b: 'b', shared: 'old' })
})

test('processes that save at once lose nothing', async () => {
  const store = newStore()
  const body = `for (let n = 0; n < 8; n++) await change((copy) => fs.writeFileSync(copy + '/' + own + n, own + n))`
  const programs = ['a', 'b', 'c'].map((own) => new Program(process.execPath, argumentsFor(body, store, own)).ended)
  for (const { status, output } of await Promise.all(programs)) expect(status, output).toBe(0)
  const files = Object.entries((await borrow(store)).files())
  expect(files).toHaveLength(24)
  for (const [name, text] of files) expect(text).toBe(name)
})

test('a kill at any call to the file system leaves the old files or the new, and never a mix', async () => {
  const body = `await change((copy) => {
    for (const name of ['a', 'b']) fs.writeFileSync(copy + '/' + name, 'newer')
    let left = Number(own)
    for (const name of ['copyFileSync', 'writeFileSync', 'linkSync', 'unlinkSync']) {
      const real = fs[name]
      fs[name] = (...args) => (left-- ? real(...args) : process.kill(process.pid, 'SIGKILL'))
    }
  })`
  const seen = []
  for (let calls = 0, isKilled = true; isKilled; calls++) {
    const store = newStore()
    await (await borrow(store)).save({ a: 'old', b: 'old' })
    isKilled = spawnSync(process.execPath, argumentsFor(body, store, String(calls))).signal === 'SIGKILL'
    seen.push(Object.values((await borrow(store)).files()).join())
  }
  expect([...new Set(seen)]).toEqual(['old,old', 'newer,newer'])
})

test('a full disk leaves the store as it was, and takes none of its room', async (context) => {
  await need('sandbox', context)
  const store = newStore()
  const body = `await change((copy) => fs.writeFileSync(copy + '/small', 'whole'))
    await change((copy) => fs.writeFileSync(copy + '/large', Buffer.alloc(2 ** 21))).catch(({ code }) => console.log(code))
    await change((copy) => {
      console.log(fs.readdirSync(copy).join(), fs.readFileSync(copy + '/small', 'utf8'))
      fs.writeFileSync(copy + '/fits', Buffer.alloc(2 ** 19))
    })`
  const smallDisk = ['--dev-bind', '/', '/', '--size', String(2 ** 20), '--tmpfs', store.folder]
  const { status, output } = await new Program('bwrap', [...smallDisk, process.execPath, ...argumentsFor(body, store)])
    .ended
  expect([status, output]).toEqual([0, 'ENOSPC\nsmall whole\n'])
})

test.each([
  ['a file is cut short', (name) => !name.startsWith('edition')],
  ['the list is cut short', (name) => name.startsWith('edition')],
])('a folder starts empty and fills again if %s', async (_, isDamaged) => {
  const store = newStore()
  await (await borrow(store)).save({ a: 'whole', b: 'whole' })
  const folder = join(store.folder, fs.readdirSync(store.folder)[0])
  fs.truncateSync(join(folder, fs.readdirSync(folder).find(isDamaged)), 2)
  const run = await borrow(store)
  expect(run.files()).toEqual({})
  await run.save({ c: 'new' })
  expect((await borrow(store)).files()).toEqual({ c: 'new' })
})

test('over its limit, the store drops the folder that was used longest ago, and refuses one that is too large', async () => {
  const store = newStore(10)
  await (await borrow(store, 'first')).save({ a: '123456' })
  const first = join(store.folder, fs.readdirSync(store.folder)[0])
  fs.utimesSync(join(first, 'edition-1'), 1, 1)
  await (await borrow(store, 'second')).save({ a: '123456' })
  store.trim()
  expect(fs.readdirSync(first)).toEqual(['edition-2'])
  const second = await borrow(store, 'second')
  expect(second.files()).toEqual({ a: '123456' })
  await expect(second.save({ b: '123456' })).rejects.toThrow(TooLarge)
})

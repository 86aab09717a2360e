import { execFileSync } from 'node:child_process'
import { afterEach, beforeEach, describe, expect, test } from 'vitest'
import { cacheInputs } from '../../dist/judge/cache-key.js'
import { restoringPath } from '../../dist/machine/docker/image-path.js'
import { Presteps } from '../../dist/run/presteps/presteps.js'
import { eventually, Folder, guide, steps } from '../support/folder'
import { imageWith } from '../support/images'
import { Project } from '../support/project'
import { load, outputsOf, run, start } from '../support/stages'
import { docker, IMAGE, need } from '../support/tools'

const containers = () =>
  docker.listContainers({ all: true, filters: { label: [`vitest-guides.process=${process.pid}`] } })
const entered = { docker: { entrypoint: true } }
const entering = (script, more) => imageWith({ Entrypoint: ['bash', '-ec', script, 'entry'], ...more })

test.for([
  ['/opt/a:/opt/b:/usr/bin', '/home/bin:/usr/bin', '/opt/a:/opt/b:/home/bin:/usr/bin'],
  ['/usr/bin:/bin:/opt/late', '/home/bin:/usr/bin:/bin:/games', '/home/bin:/usr/bin:/bin:/opt/late:/games'],
  ['/usr/local/bin:/opt/a b*:/sbin:/bin', '/usr/local/bin:/bin', '/usr/local/bin:/opt/a b*:/bin'],
  ['/usr/bin:/usr/local/bin', '/usr/local/bin:/usr/bin:/bin', '/usr/bin:/usr/local/bin:/bin'],
  ['/usr/bin:/opt/late', '/opt/late:/usr/bin', '/opt/late:/usr/bin'],
  ['/opt/a:/usr/bin', '/mine:/opt/a:/usr/bin', '/mine:/opt/a:/usr/bin'],
])("the image's PATH %s, which a login made %s, becomes %s", ([image, login, expected]) => {
  const script = `PATH=$1; ${restoringPath(image)}; printf %s "$PATH"`
  expect(execFileSync('bash', ['-c', script, 'bash', login], { encoding: 'utf8' })).toBe(expected)
})

describe('in a container', () => {
  beforeEach((context) => need('docker', context))
  afterEach(async () => expect(await containers().catch(() => [])).toEqual([]))

  test("a folder at the end of the image's PATH shadows nothing", async () => {
    const Image = await imageWith({ Env: ['PATH=/usr/bin:/bin:/tmp/late'] })
    const s = [
      'mkdir /tmp/late && ln -s /bin/true /tmp/late/git && ln -s /bin/true /tmp/late/extra',
      'type -p git extra',
    ]
    expect((await outputsOf({ Image, ...steps({ s }) }))[1]).toBe('/usr/bin/git\n/tmp/late/extra\n')
  })

  test('a BASH_ENV script that prints disturbs neither the start nor an upload', async () => {
    const folder = new Folder({ 'env.sh': 'echo hello; echo trouble >&2; export FROM=script\n' })
    const term1 = `-v ${folder.path('env.sh')}:/env.sh -e BASH_ENV=/env.sh`
    const Steps = { up: { Target: 'a', Source: 'sent' }, look: { Stmts: ['cat a', 'echo $FROM $BASH_ENV'] } }
    const outputs = await outputsOf({ Image: IMAGE, Steps }, { docker: { runArgs: { term1 } } })
    expect(outputs).toEqual(['sent\n', 'script /env.sh\n'])
  })

  test("an entry point's user, folder, variables and side effects hold for shells and uploads", async () => {
    const script = `echo starting; echo warning >&2; useradd -m -G users ann; echo ran >>/tmp/runs; cd /home/ann
      export MADE="two
lines $GIVEN" PATH=/opt/entry:$PATH; unset GONE; umask 027; ulimit -S -n 500
      exec setpriv --reuid ann --regid ann --init-groups "$@"`
    const Image = await entering(script, { User: 'root', Env: ['GONE=1'] })
    const Stmts = ['id -Gn', 'pwd', 'echo "$MADE" ${GONE-unset} ${PATH%%:*}', 'ulimit -n', 'stat -c "%U %a" a']
    const outputs = await outputsOf(
      {
        Image,
        Env: ['GIVEN=x'],
        Terminals: { one: {}, two: { Host: 'one' } },
        Steps: {
          up: { Target: 'a', Source: 'sent' },
          look: { Stmts },
          beside: { Terminal: 'two', Stmts: ['whoami', 'cat /tmp/runs'] },
        },
      },
      entered,
    )
    expect(outputs).toEqual([
      'ann users\n',
      '/home/ann\n',
      'two\nlines x unset /opt/entry\n',
      '500\n',
      'ann 640\n',
      'ann\n',
      'ran\n',
    ])
  })

  test.for([
    ['as one string', 'cd /srv; exec su reader -c "$*"'],
    ['in the background', 'cd /srv; setpriv --reuid reader --regid reader --clear-groups "$@" & wait'],
  ])('an entry point may run its arguments %s', async ([, script]) => {
    const Image = await entering(script, { User: 'root' })
    expect(await outputsOf({ Image, ...steps({ s: 'echo $(whoami) $PWD' }) }, entered)).toEqual(['reader /srv\n'])
  })

  test('an entry point that fails is reported with its words, and is not run unless asked for', async () => {
    const script = { Image: await entering('echo no $((6 * 7)) >&2; exit 3'), ...steps({ s: 'echo in' }) }
    expect((await run(script, entered)).failure).toMatch(
      /guide.cue:\d+:\d+: the image's entry point .* ended without[^]*no 42/,
    )
    expect(await outputsOf(script)).toEqual(['in\n'])
  })

  test('an entry point that never runs its arguments is given up on, and can be stopped', async () => {
    const script = { Image: await entering('sleep 500'), ...steps({ s: 'true' }) }
    expect((await run({ ...script, Timeout: '1s' }, entered)).failure).toContain('did not start the shell in 1 s')
    const running = start(await load(guide('g', script), entered))
    await eventually(async () => expect((await containers())[0].State).toBe('running'))
    await running.stop()
  })

  test('gen always runs the entry point, and import says how to go on doing so', async () => {
    const Image = await entering('export WHO=entry; exec "$@"')
    const project = new Project(guide('g', { Image, ...steps({ s: 'echo from $WHO' }) }))
    await project.cli(['gen', '-dir', 'guides'])
    expect(project.read('guides/g/out/gen_out.cue')).toContain('from entry')
    expect((await project.cli(['import'])).output).toContain('docker: { entrypoint: true }')
  })

  test('the option is in the cache key', async () => {
    const files = new Folder(guide('g', { Image: await entering('exec "$@"'), ...steps({ s: 'true' }) }))
    const keyWith = async (options) => {
      const { guide, project } = await load(files, options)
      return cacheInputs(guide, project, new Presteps(project))
    }
    expect(await keyWith(entered)).not.toBe(await keyWith({}))
  })
})

// A command that fails inside a statement fails its block, unless the page tests it, allows it or shows it.
import { describe, expect, test } from 'vitest'
import { fence, Page } from '../../support/pages'
import { MACHINES } from '../../support/stages'
import { need } from '../../support/tools'

const CRASH = 'sh -c "exit 3"'
const CRASHED = `"${CRASH}" failed with exit code 3`
/** Waits until the last job has ended, without telling bash that the page wants to know. */
const UNTIL_ENDED = 'while [ -e /proc/$! ]; do sleep 0.01; done'

/** Each statement, with the column of the command that fails and what is said of it. */
const FAILURES = [
  [`${CRASH} | sort`, 1, `${CRASHED} inside the statement. Mend it, or if that is right, add exit=3`],
  [`echo a | ${CRASH} | sort`, 10, CRASHED],
  [`${CRASH} 2>&1 | cat > log`, 1, 'failed with exit code 3'],
  [`${CRASH} | sort && echo done`, 1, CRASHED],
  [`${CRASH} | grep a`, 1, CRASHED],
  [`${CRASH}; echo done`, 1, CRASHED],
  [`true && ${CRASH}; echo done`, 9, CRASHED],
  ['for code in 3 0; do sh -c "exit $code"; done', 21, 'failed with exit code 3'],
  [`seq 2 | while read -r n; do ${CRASH}; echo $n; done`, 29, CRASHED],
  [`if true; then ${CRASH}; echo made; fi`, 15, CRASHED],
  [`case a in a) ${CRASH}; true;; esac`, 14, CRASHED],
  [`export A=$(${CRASH})`, 12, CRASHED],
  ['echo "a `sh -c \'exit 3\'` b"', 10, 'failed with exit code 3'],
  [`A=$(${CRASH} | sort)`, 5, CRASHED],
  ['export A=$(<absent)', 12, '"<absent" failed with exit code 1'],
  ['echo $(cd absent && pwd)', 8, '"cd absent && pwd" failed with exit code 1'],
  [`echo $(( $(${CRASH}) + 1 ))`, 12, CRASHED],
  ['echo `cat \\`echo absent\\``', 1, 'failed with exit code 1'],
  [`cat <(${CRASH})`, 7, CRASHED],
  [`for a in $(${CRASH}); do echo $a; done`, 12, CRASHED],
  ['(cd absent && echo in); echo out', 1, '"(cd absent && echo in)" failed with exit code 1'],
  ['while read -r a; do echo $a; done < absent | sort', 1, 'failed with exit code 1'],
  ['echo $((1 / 0)) | cat', 1, 'failed with exit code 1'],
  ['grep a absent | wc -l', 1, '"grep a absent" failed with exit code 2'],
  ['echo a > absent/file; true', 1, 'failed with exit code 1'],
  ["sh -c 'kill -SEGV $$' | cat", 1, 'failed with exit code 139'],
  ['no-such-tool 2>&1 | cat > log', 1, 'the command "no-such-tool" was not found'],
  ['./absent.sh | sort', 1, 'there is no file ./absent.sh'],
  [`${CRASH} & ${UNTIL_ENDED}`, 1, `${CRASHED} in the background`],
  [`${CRASH} | cat & wait`, 1, `${CRASHED} in the background`],
  [`${CRASH} & wait`, 1, `${CRASHED} in the background`],
  [`sh -c 'kill -SEGV $$' & ${UNTIL_ENDED}`, 1, 'failed with exit code 139 in the background'],
]

const NO_FAILURES = [
  'yes | head -n 1',
  `sh -c 'trap "" PIPE; yes' | head -n 1`,
  'echo a | grep b | wc -l',
  'echo a | LC_ALL=C command grep -q b; echo a > a; diff a /dev/null | cat; cmp -s a /dev/null; [ -d a ]; true',
  'echo a | xargs grep b | cat',
  'timeout 0.01 sleep 5; true',
  `${CRASH} 2>/dev/null; ${CRASH} >/dev/null 2>&1; ${CRASH} &>/dev/null; { ${CRASH}; true; } 2>/dev/null`,
  `if ${CRASH}; then echo yes; elif ${CRASH} | cat; then echo no; fi`,
  `while ${CRASH}; do true; done; until ! ${CRASH}; do true; done`,
  `${CRASH} && echo yes; ${CRASH} || true; ! ${CRASH}; A=$(${CRASH}) || true`,
  `for a in 1 2; do ${CRASH} && echo yes; done > out; true`,
  'A=$(grep b a); (test -d a && echo folder); ((0)); true',
  'export A=$(grep b a) B=$(test -d a && echo b) C=$(cat absent 2>/dev/null) D=$(false || true) E=$(! true)',
  'A=$(<a); [ "$A" = a ]',
  'A=$(cat <<END | cat\nb\nEND\n); [ "$A" = b ]',
  'f() { false; true; }; declare -f f | wc -c | grep -qx "$(bash -c \'f() { false; true; }; declare -f f\' | wc -c)"',
  'sleep 30 &\nkill $!',
  `sh -c 'trap "exit 1" TERM; touch ready; while sleep 0.01; do :; done' &\nuntil [ -e ready ]; do sleep 0.01; done\nkill $!\n${UNTIL_ENDED}`,
  `grep b a & ${CRASH} 2>/dev/null & true & wait`,
]

describe.for(MACHINES)('on the $machine', ({ machine, on, options }) => {
  const style = { run: 'shell', afterFailure: 'continue', image: on.Image, ...options }

  test('each failure is named, at its place', async (context) => {
    await need(machine, context)
    const blocks = FAILURES.map(([statement]) => fence('sh', statement))
    const { verdicts } = await new Page(blocks, style).judge()
    expect(verdicts.map(({ faults = [] }) => faults.map(({ at, message }) => [at.line, at.column, message]))).toEqual(
      FAILURES.map(([, column, said], index) => [[4 * index + 2, column, expect.stringContaining(said)]]),
    )
  })

  test('what is tested, answered, silenced, cut short or killed is no failure', async (context) => {
    await need(machine, context)
    const blocks = NO_FAILURES.map((statement) => fence('sh', statement))
    const { failure, kinds } = await new Page(blocks, style).judge()
    expect(failure).toBe('')
    expect(kinds).toEqual(NO_FAILURES.map(() => 'pass'))
  })

  test('a job that cannot start fails the page, though no statement follows it', async (context) => {
    await need(machine, context)
    const { failure, verdicts } = await new Page(fence('sh', 'true', 'no-such-server --port 1 &'), style).judge()
    expect(failure).toContain('README.md:3:1: "no-such-server --port 1" failed with exit code 127 in the background')
    expect(verdicts[0].faults[0].code).toBe('missing-program')
  })
})

const judged = (lines, style) => new Page(lines, { afterFailure: 'continue', ...style }).judge()

test('a failure on a later line of a statement is reported there, and the rest of the block does not run', async () => {
  const loop = ['$ for name in a b; do', '>   cat $name', '>   echo next', '> done']
  const page = new Page(fence('console', loop, '$ touch "$PROJECT_DIR/after"'))
  const { failure, verdicts } = await page.judge()
  expect(failure).toContain('README.md:3:5: "cat $name" failed with exit code 1 inside the statement')
  expect(verdicts[0].faults[0].code).toBe('missing-file')
  expect(page.has('after')).toBe(false)
})

test('a job that fails during a later block is reported at its own line, with what it printed', async () => {
  const job = `$ sh -c 'until [ -e go ]; do sleep 0.01; done; echo "no config" >&2; exit 4' &`
  const { kinds, failure } = await judged([fence('console', job), fence('console', `$ touch go; ${UNTIL_ENDED}`)])
  expect(kinds).toEqual(['pass', 'fail'])
  expect(failure).toMatch(/README.md:2:3: .* failed with exit code 4 in the background[^]*\n\s*no config/)
})

test('output that matches does not excuse a job, unless it tells of the failure', async () => {
  const { kinds } = await judged([
    fence('console', `$ ${CRASH} & ${UNTIL_ENDED}; echo up`, 'up'),
    fence('console', '$ cat absent & wait', 'cat: absent: No such file or directory'),
  ])
  expect(kinds).toEqual(['fail', 'pass'])
})

test('a page that asks how its job ended is its own judge', async () => {
  const lines = fence('console', `$ ${CRASH} & ${UNTIL_ENDED}`, '$ wait $! || echo "ended with $?"', 'ended with 3')
  expect((await judged(lines)).kinds).toEqual(['pass'])
})

test.for([';', ',', '\n', ''])('a failure in a pipe is found when IFS is %j', async (separator) => {
  const { failure } = await judged(fence('console', `$ IFS='${separator}'`, `$ ${CRASH} | cat`))
  expect(failure).toContain(CRASHED)
})

test('a wait for one job does not excuse another', async () => {
  const { kinds } = await judged([
    fence('console', `$ ${CRASH} & ${UNTIL_ENDED}`),
    fence('console', '$ true &', '$ wait $!'),
  ])
  expect(kinds).toEqual(['fail', 'pass'])
})

test("the remedy works for a job that outlasts its block, and keeps the block's other codes", async () => {
  const job = fence('console exit=4', `$ sh -c 'until [ -e go ]; do sleep 0.01; done; exit 4' &`)
  expect((await judged([job, fence('console', `$ touch go; ${UNTIL_ENDED}`)])).failure).toBe('')
  expect((await judged(fence('console exit=1', `$ false; ${CRASH}; true`))).failure).toContain('add exit=1,3 after')
})

test('output shows a failure only if it is there, whole, and matches', async () => {
  const [command, error] = ['$ cat absent | wc -l', 'cat: absent: No such file or directory']
  const { kinds } = await judged([
    fence('console', command, error, '0'),
    fence('console', command, 'cat: ...: No such file or directory', '0'),
    fence('console', '$ false; echo $?', '1'),
    fence('console', command, '...', '0'),
    fence('console', command, 'cat: ...', '0'),
    fence('console', command, '0'),
    fence('console', `$ ${CRASH} | cat`),
  ])
  expect(kinds).toEqual(['pass', 'pass', 'pass', 'fail', 'fail', 'fail', 'fail'])
})

test("a block's exit allows that code inside a statement, and no other", async () => {
  const blocks = ['exit=3', 'exit=any', 'exit=2'].map((option) => fence(`console ${option}`, `$ ${CRASH} | cat`))
  expect((await judged(blocks)).kinds).toEqual(['pass', 'pass', 'fail'])
})

test('retry goes on while a command inside fails', async () => {
  const lines = fence(
    'console retry=10s',
    '$ echo >> tries; cat made | wc -l; [ $(wc -l < tries) -lt 3 ] || touch made',
  )
  const page = new Page([lines, fence('console', '$ wc -l < tries', '4')], { unshown: 'ignore' })
  expect((await page.judge()).failure).toBe('')
})

test("under exit: 'shown', wildcards do not show a failure", async () => {
  const failing = '$ sh -c "echo Compiling; echo Error: no input; exit 1"'
  const blocks = [
    fence('console', failing, '...'),
    fence('console', failing, 'Compiling', '...'),
    fence('console', failing.replace('Compiling', 'usage: a'), 'usage: a', '...'),
    fence('console', failing, '...', 'Error: no input'),
    fence('console', '$ seq 9 | diff - /dev/null', '1,9d0', '...'),
  ]
  const { kinds, failure } = await judged(blocks, { exit: 'shown' })
  expect(kinds).toEqual(['fail', 'fail', 'fail', 'pass', 'pass'])
  expect(failure).toContain('README.md:2:1: the statement failed with exit code 1, and a wildcard does not show that')
})

test('tracing, history and set -e show a reader nothing of how failures are found', async () => {
  const { failure } = await judged([
    fence('console', '$ set -x', '$ ls -d .; ls -d /', '+ ls -d .', '.', '+ ls -d /', '/', '$ set +x', '+ set +x'),
    fence(
      'console',
      '$ ls -d . | cat; pwd > a',
      '.',
      '$ history | tail -n 2 | cut -c 8-',
      'ls -d . | cat; pwd > a',
      '...',
    ),
    fence('console', '$ set -e', '$ grep b /dev/null | cat; echo alive', 'alive'),
    fence(
      'console',
      '$ trap \'echo "> $BASH_COMMAND"\' DEBUG; ls -d .; trap - DEBUG',
      '... ls -d .',
      '.',
      '... trap - DEBUG',
    ),
  ])
  expect(failure).toBe('')
})

// Each built-in is tried on two real runs of the tools that it is for, and on near misses that must still differ.
import { spawnSync } from 'node:child_process'
import { describe, expect, test } from 'vitest'
import { BUILT_IN, MARK } from '../../dist/transcript/comparators.js'
import { Folder } from '../support/folder'
import { need } from '../support/tools'

const marked = (name, text, command = '') => BUILT_IN[name].canonical(text, { mark: MARK, command })
const isEqual = (name, a, b, command) => marked(name, a, command) === marked(name, b, command)

/** Runs a command with $N as 1, then as 2. The outputs must differ, but not under the comparator. */
function expectEqualRuns(name, command, files = {}) {
  const { root } = new Folder(files)
  const [first, second] = ['1', '2'].map((N) => {
    const { stdout, status } = spawnSync('bash', ['-c', `{ ${command}\n} 2>&1`], {
      cwd: root,
      env: { ...process.env, N },
      encoding: 'utf8',
    })
    expect(status, stdout).toBe(0)
    return stdout
  })
  expect(first).not.toBe(second)
  expect(marked(name, first, command)).toBe(marked(name, second, command))
}

const AT = '@$((N * 987654321))'
const COMMIT = `rm -rf .git; git init -q; echo $N > a; git add a; git -c user.name=a -c user.email=a@example.com commit -m one`

test.for([
  ['durations', 'time sleep 0.0$((N * 4))'],
  ['durations', `node -e 'console.time("work"); setTimeout(() => console.timeEnd("work"), process.env.N * 40)'`],
  ['durations', `node -p '0.1448132562180866 / process.env.N + " ms, " + 1.2e-7 * process.env.N + "s"'`],
  ['durations', `printf '%g s\\n' 0.00001$N`],
  ['whitespace', `printf 'a%*sb\\t\\tc\\n' $N ''`],
  ['timestamps', `date -d ${AT}`],
  ['timestamps', `date -R -d ${AT}; date -Iseconds -d ${AT}; date --rfc-3339=ns -d ${AT}; date +%T -d ${AT}`],
  [
    'timestamps',
    `node -p 'const at = new Date(process.env.N * 987654321012); at.toISOString() + " " + at.toUTCString()'`,
  ],
  ['timestamps', `touch -d "$((N * 3)) days ago" a; ls -l a; stat -c %y a`],
  ['timestamps', `export GIT_AUTHOR_DATE="${AT} +0$((N * 100))"; { ${COMMIT}; } >/dev/null; git log --format=%ad`],
  ['uuids', `node -p 'crypto.randomUUID()'; node -p 'crypto.randomUUID().toUpperCase()'`],
  [
    'git-hashes',
    `${COMMIT}; git log --format='commit %H'; git log --oneline; git rm -q a; git diff --cached | grep ^index`,
  ],
  [
    'ports',
    `node -e 'const s = net.createServer().listen(0, "127.0.0.1", () => { const { port } = s.address(); console.log("http://localhost:" + port + "/", s.address(), "[::1]:" + port); s.close() })'`,
  ],
])('%s makes two runs of `%s` equal', ([name, command]) => expectEqualRuns(name, command))

describe('with Go', () => {
  const files = {
    'go.mod': 'module example.com/m\n\ngo 1.19\n',
    'm_test.go':
      'package m\nimport "testing"\nfunc TestA(t *testing.T) {}\nfunc BenchmarkA(b *testing.B) { b.SetBytes(8); for i := 0; i < b.N; i++ {} }\n',
  }

  test('go-test makes a run and a cached run equal', async (context) => {
    await need('go', context)
    expectEqualRuns('go-test', 'go test -v ./...', files)
  })

  test('go-bench makes two benchmarks equal, on any number of cores', async (context) => {
    await need('go', context)
    expectEqualRuns('go-bench', 'go test -bench . -benchmem -benchtime ${N}0000x -cpu $N', files)
  })
})

test.for([
  ['durations', 'go1.19s', 'go1.20s'],
  ['durations', '3 tests in 1s', '4 tests in 1s'],
  ['durations', '5 steps', '6 steps'],
  ['durations', 'k8s-1', 'k9s-1'],
  ['durations', '10ms/op', '20ms/op'],
  ['durations', '512MB', '256MB'],
  ['whitespace', 'a b', 'ab'],
  ['whitespace', 'a b', 'a\nb'],
  ['timestamps', 'v1.2.3', 'v1.2.4'],
  ['timestamps', 'main.go:12:34', 'main.go:12:35'],
  ['timestamps', '02:42:11:11:00:02', '02:42:11:11:00:03'],
  ['timestamps', '2024-01-02 started', '2024-01-02 stopped'],
  ['uuids', '123e4567-e89b-12d3-a456', '123e4567-e89b-12d3-a457'],
  ['git-hashes', 'defaced', 'effaced'],
  ['git-hashes', '1234567 bytes', '1234568 bytes'],
  ['git-hashes', 'a1b2c3d one', 'a1b2c3d two'],
  ['ports', 'main.go:1234', 'main.go:1235'],
  ['ports', '127.0.0.1:80', '127.0.0.2:80'],
  ['ports', 'at 12:30', 'at 12:31'],
  ['ports', 'exported 1234', 'exported 1235'],
  ['go-test', '--- PASS: TestA (0.00s)', '--- FAIL: TestA (0.00s)'],
  ['go-test', 'a_test.go:5: waited 1.5s', 'a_test.go:5: waited 2.5s'],
  ['go-bench', 'BenchmarkA-2 \t10\t5 ns/op\t0 allocs/op', 'BenchmarkA-2 \t10\t5 ns/op\t1 allocs/op'],
  ['go-bench', 'BenchmarkA-2 \t10\t5 ns/op', 'BenchmarkB-2 \t10\t5 ns/op'],
])('%s still tells %j from %j', ([name, a, b]) => {
  expect(isEqual(name, a, b)).toBe(false)
})

test('durations comes back from a very long number', () => {
  const digits = `0.${'1'.repeat(2_000_000)}`
  expect(marked('durations', `${digits} 1s`)).toBe(`${digits} \0`)
})

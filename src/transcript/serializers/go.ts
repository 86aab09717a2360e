import { marking, textSerializer } from './text-serializer.js'

export const GO_TEST_TIMES = [
  /(?<=^ *--- (?:PASS|FAIL|SKIP): \S+ \()\d+(\.\d+)?s(?=\)$)/gm,
  /(?<=^(?:ok|FAIL) *\t\S+\t)(\d+(\.\d+)?s|\(cached\))/gm,
]

/** Prints the times that `go test` gives, and its `(cached)`, as `<duration>`. */
export const goTest = textSerializer('<duration>', marking(...GO_TEST_TIMES))

/** As `goTest`, and prints what `go test -bench` measures or says of the computer as `<varies>`. */
export const goBench = textSerializer('<varies>', (text, { mark }) =>
  goTest
    .canonical(text, { mark })
    .replace(/^cpu: .*\n/gm, '')
    .replace(/^(goos|goarch): .*/gm, `$1: ${mark}`)
    .replace(/^(Benchmark\S*?)(?:-\d+)?[ \t]+\d+[ \t]+[\d.]+ ns\/op(.*)/gm, (_, name: string, rest: string) =>
      [name, mark, ...rest.replace(/[\d.]+ MB\/s/, mark).split(/\s+/)].join(' '),
    ),
)

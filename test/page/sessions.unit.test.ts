import { expect, test } from 'vitest'
import { fence, gist, Page } from '../support/page-reading'

const session = (...lines) => new Page(fence('console', ...lines))

const WHOLE = [
  'ls \\\n  -l',
  'seq 3 |\n  tail -n 1',
  'true &&\n\n  # why\n  true ||\n false',
  "echo \"a\nb\" 'c\n#d' $'e\\'\nf'",
  'for n in 1 2; do\n  echo done $n\ndone',
  'if true; then\n  echo fi\nelif [[ a < b &&\n c ]]; then :\nfi',
  'case x in\n  (a|if) echo ;;\n  *) echo esac\nesac',
  'f() {\n  echo }\n}',
  'function g\n{\n  :\n}',
  'a=(if\n  two)',
  'echo $(\n  echo ")"\n) `\necho` $((1 << 2\n))',
  'cat <<E | tr a b\n$ not a prompt\n# not a comment\n> not one either\nE',
  "cat <<-'A B' <<\\C\n\t'\n\tA B\n\"\nC",
  'x=$(cat <<E\na\nE)',
  'cat <<E && [[ -n a ]]\nx\nE',
  '(\n  cd /\n) >out',
  'echo a#b ${#x} ${y:-"}"} <<<E # it\'s',
  'while read -r a; do :; done < <(\n  seq 2\n)',
]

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

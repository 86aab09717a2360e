import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { fits, mend, mending, split } from './shown'

const unordered = true

/** Each case is what is shown, what is printed, and the new lines or the reason for a refusal. */
const cases = (table) =>
  test.for(table)('%j against %j gives %j (%j)', ([shown, printed, result, options]) => {
    expect([mend(split(shown), split(printed), options)].flat().join('|')).toBe(result)
  })

describe('comments after the output', () => {
  cases([
    ['uno||# Next.', 'one', 'one||# Next.'],
    ['uno||# Next.', '', '|# Next.'],
    ['# Next.', 'one', 'one|# Next.'],
    ['old|# printed||# Next.', 'new|# printed', 'new|# printed||# Next.'],
    ['# printed', '# printed|more', '# printed|more'],
    ['# a|x|# a', '# a|y', '# a|y|# a'],
    ['# Title||# Next.', '# Title 2', '# Title 2||# Next.'],
    ['# Title', '# Other', '# Other|# Title'],
    ['# a|# b|# c', '# a|# x|# c', 'removes-comment'],
    ['x|# printed', '# printed|x|y', '# printed|x|y'],
    ['a|b|# printed|# Next.', '# printed|c|a', 'a|c|# printed|# Next.', { unordered }],
  ])
})

describe("lines that may be the author's", () => {
  const commands = ['> cd d', '(venv) $ x', 'ann@host:~$ x', '[ann@host d]$ x', 'root@box:/# x', '❯ x', '% x', '>>> x']
  test.for([...commands, '$x', '  $ x', 'PS> x', 'PS C:\\a> x', 'sqlite> x'])('%j is never removed', (line) => {
    for (const options of [{}, { unordered }])
      for (const shown of [[line], ['a', line, 'b'], ['...', line, '...'], ['a', line, '...']])
        for (const printed of [[], ['a'], ['a', 'x', 'b'], ['cd d']])
          expect(mend(shown, printed, options)).toBe('removes-command')
  })

  cases([
    ['a|# why|b', 'a|b', 'removes-comment'],
    ['# Title|text', '# Other|text', 'removes-comment'],
    ['# Title|text', 'Title|text', 'removes-comment'],
    ['# Title|text', '# Title 2|text', '# Title 2|text'],
    ['|> app@1.0.0 test|ok', '|> app@1.0.1 test|ok', '|> app@1.0.1 test|ok'],
    ['> app 1', '> app 2', '> app 2'],
    ['ann@host:~$ ls', 'ann@host:~$ rm', 'removes-command'],
    ['100%|a > b|<p>|costs 5$', 'new', 'new'],
  ])
})

describe('output that would be read back as something else', () => {
  cases([
    ['old', '$ x', '... x'],
    ['old', '> x|> y', '... x|> y'],
    ['old', '(venv) $ x|ann@host:~$ y|❯ z', '(venv) ... x|ann@host:~... y|... z'],
    ['... x', '$ y', '... y'],
    ['old', '$ x', '… x', { wildcards: ['…'] }],
    ['old', '$ x', 'writes-prompt', { wildcards: [] }],
    ['old', '> x', 'writes-prompt', { wildcards: [] }],
    ['old', 'a|$ |b', 'writes-prompt'],
    ['...|done', 'a|# done', 'writes-comment'],
    ['...|done 1', 'a|# done 2', 'writes-comment', { unordered }],
    ['...|done', 'a|...', 'removes-check'],
  ])
})

describe('checks beside gaps', () => {
  cases([
    ['...|Tests 2 passed|...', 'start|Tests skipped|Tests 3 passed|end', '...|Tests 3 passed|...'],
    ['...|Tests 2 passed|...', 'start|end', 'removes-check'],
    ['...|one 1|...|two 1|...', 'a|one 2|b|two 2|c', '...|one 2|...|two 2|...'],
    ['...|one 1|two 1|...', 'one 3|a|one 2|two 2|c', '...|one 2|two 2|...'],
    ['v 1|...|a|b|...', 'v 2|a|x|a|b|y', 'v 2|...|a|b|...'],
    ['...|Tests 2 passed', 'a|Tests 3 passed|bye', '...|Tests 3 passed|bye'],
    ['Tests 2 passed|...', 'hi|Tests 3 passed|a', 'hi|Tests 3 passed|...'],
    ['1|...|9', '1|2|3', '1|...|3'],
    ['pid ...|old|...|end', 'pid 7|new|x|y|end', 'pid ...|new|...|end'],
    ['a|...|z', 'a', 'removes-check'],
    ['a|...', '', 'removes-check'],
    ['a|...', '|b', 'removes-check'],
    ['…|Tests 2 passed|…', 'a|Tests 3 passed|b', '…|Tests 3 passed|…', { wildcards: ['…'] }],
    ['...|old', 'new', 'new', { wildcards: [] }],
    ['Tests 2 passed|...', 'a|Tests 3 passed|b', 'Tests 3 passed|...', { unordered }],
    ['Tests 2 passed|...', 'a|b', 'removes-check', { unordered }],
  ])
})

describe('wildcards within a line', () => {
  cases([
    ['built v1 in ... ms', 'built v2 in 17 ms', 'built v2 in ... ms'],
    ['built v1 in ... ms', 'built v2 in 17 ms', 'built v2 in ... ms', { unordered }],
    [
      'built v1 in ... ms|took 1s',
      'built v2 in 17 ms|took 2s',
      'built v2 in ... ms|took 1s',
      { compare: ['durations'] },
    ],
    ['built v1 in … ms', 'built v2 in 17 ms', 'built v2 in … ms', { wildcards: ['...', '…'] }],
    ['built in ... ms', 'built in 1.5 s', 'built in ... s'],
    ['built in ...ms, 2 files', 'built in 17ms, 3 files', 'built in ...ms, 3 files'],
    ['on ... by ann', 'on Mon 3 May by bob', 'on ... by bob'],
    ['user re... has 1 file', 'user reader has 2 files', 'user re... has 2 files'],
    ['pid ... ok', 'new|pid 7 ok now', 'new|pid ... ok now'],
    ['Loading...', 'Reading...', 'Reading...'],
    ['a|b|pid ...', 'pid 7|a|b', 'pid ...|a|b'],
    ['a|pid ...|b', 'a|b', 'a|b'],
    ['took 1|pid ...', 'took 2', 'took 2'],
    ['pid ...', 'process 7', 'removes-wildcard'],
    ['pid ...', 'process 7', 'removes-wildcard', { unordered }],
    ['old|pid ...', 'process 7', 'removes-wildcard'],
    ['started ... ok', 'started Mon 3 May', 'removes-wildcard'],
    ['time: ... ms', 'time: 12', 'removes-wildcard'],
    ['a|b|pid ... up', 'pid 7 down|a|b', 'removes-wildcard'],
  ])
})

describe('thousands of lines', () => {
  const numbers = [...Array(3000).keys()]
  const shown = numbers.map((number) => `test ${number} passed in ... ms`)
  const printed = numbers.map((number) => `test ${number} passed in ${number * 7} ms`)

  test('with one wrong, in any order', () => {
    const result = mend(shown, printed.with(9, 'test 9 failed in 3 ms').reverse(), { unordered })
    expect(result).toEqual(shown.with(9, 'test 9 failed in ... ms'))
  })

  test('all alike, with one wrong', () => {
    const result = mend(
      Array(3000).fill('test ... passed'),
      [...numbers.slice(1).map((n) => `test ${n} passed`), 'test 0 failed'],
      { unordered },
    )
    expect(result.filter((line) => line !== 'test ... passed')).toEqual(['test ... failed'])
  })

  test('with the first and last wrong, in order', () => {
    const fail = (line, index) => (index % 2999 ? line : line.replace('passed', 'failed'))
    expect(mend(shown, printed.map(fail))).toEqual(shown.map(fail))
  })
})

describe('whatever is shown and printed', () => {
  const COMMON = ['a', 'b', '', 'Tests 2 passed', '# one', '# two', '> cd d', '>>> x', '```', 'a...']
  const lines = (...more) => fc.array(fc.constantFrom(...COMMON, ...more), { maxLength: 7 })
  const property = (check) =>
    fc.property(
      lines('...', '...', 'built v1 in ... ms', 'pid ...'),
      lines('...', '$ x', 'Tests 3 passed', 'built v1 in 5 ms', 'built v2 in 5 ms', 'pid 7'),
      fc.record({ unordered: fc.boolean(), wildcards: fc.constantFrom(undefined, undefined, []) }),
      (shown, printed, options) => {
        const result = mending(shown, printed, options)
        if (result.kind === 'refused') expect(result.refusal.reason).not.toBe('does-not-fit')
        fc.pre(result.kind === 'mended')
        check({ shown, printed, options, ...result })
      },
    )
  const holds = (name, check) => test(name, () => fc.assert(property(check), { seed: 12, numRuns: 1500 }))
  const count = (all, pattern) => all.filter((line) => pattern.test(line)).length

  holds('the mended lines fit, hold no prompt, and need no more mending', ({ printed, options, lines }) => {
    expect(fits(lines, printed, options)).toBe(true)
    expect(count(lines, /^\$ /)).toBe(0)
    expect(mend(lines, printed, options)).toEqual(lines)
  })

  holds('every comment, command and wildcard is kept', ({ shown, options, lines }) => {
    const kept = [/^# one/, /^# two/, /^> cd/, /^>>>/, ...(options.wildcards ? [] : [/^\.\.\.$/])]
    for (const pattern of kept) expect(count(lines, pattern)).toBeGreaterThanOrEqual(count(shown, pattern))
    if (options.wildcards) return
    // A line with a wildcard goes only when there is none left in the output for it to stand for.
    const wanted = count(shown, /^built/)
    if (count(lines, /^built .* \.\.\. ms/) < wanted) expect(count(lines, /^built .* 5 ms/)).toBe(0)
  })

  holds('a line that was recorded is checked', ({ printed, options, lines, recorded }) => {
    // Dots that were printed become a wildcard, which may take up the change.
    if (recorded.some(({ hasNewWildcard }) => hasNewWildcard)) return
    for (const { from } of recorded.filter(({ from }) => from.trim())) {
      const changed = printed.map((line) => (line === from ? 'changed' : line))
      expect(fits(lines, changed, options)).toBe(false)
    }
  })
})

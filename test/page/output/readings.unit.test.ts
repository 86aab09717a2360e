import { expect, test } from 'vitest'
import { fits, mend, mending, split } from './shown'

const NOTES = [
  ' # the default',
  ' // the port',
  '   <-- new',
  ' # (1)!',
  ' // [!code highlight]',
  ' ← here',
  ' /* (2)! */',
]

test.for(NOTES)('the note "%s" is no part of the output, and stays when its line changes', (note) => {
  for (const unordered of [false, true]) {
    expect(fits([`port: 80${note}`, 'host: a'], split('port: 80|host: a'), { unordered })).toBe(true)
    expect(fits([`port: 80${note}`, 'host: a'], split('port: 81|host: a'), { unordered })).toBe(false)
    expect(mend([`port: 80${note}`, 'host: a'], split('port: 81|host: a'), { unordered })).toEqual([
      `port: 81${note}`,
      'host: a',
    ])
    expect(mend([`port: 80${note}`, 'host: a'], split('port: 80|host: b'), { unordered })).toEqual([
      `port: 80${note}`,
      'host: b',
    ])
  }
})

test('a comment that is printed is output, and is checked', () => {
  expect(fits(['a = 1 # old'], ['a = 1 # new'])).toBe(false)
  expect(mend(['a = 1 # old'], ['a = 1 # new'])).toEqual(['a = 1 # new'])
  expect(fits(['a = 1 # printed <-- look'], ['a = 1 # printed'])).toBe(true)
})

test('a note works beside wildcards and comparators', () => {
  expect(fits(['took 3ms # varies', '... # and more'], split('took 5ms|a|b'), { compare: ['durations'] })).toBe(true)
  expect(mend(['pid ... is up # yours differs'], ['pid 7 is up now'])).toEqual(['pid ... is up now # yours differs'])
})

test("Hugo's escapes stand for the shortcode, and -u writes them", () => {
  expect(fits(['{{</* note */>}}', '{{%/* tip */%}}'], split('{{< note >}}|{{% tip %}}'))).toBe(true)
  expect(mend(['{{</* note */>}}'], split('{{< note a >}}|{{< b >}}'))).toEqual(
    split('{{</* note a */>}}|{{</* b */>}}'),
  )
})

test('a tab equals the spaces that a terminal shows, and no others', () => {
  expect(fits(['4       a.txt', '日本    b', '12\tc'], ['4\ta.txt', '日本\tb', '12\tc'])).toBe(true)
  expect(fits(['4\ta.txt'], ['4       a.txt'])).toBe(true)
  expect(fits(['...\ta.txt'], ['123456789\ta.txt'])).toBe(true)
  expect(fits(['4 a.txt'], ['4\ta.txt'])).toBe(false)
  expect(mend(['4       a.txt', 'old'], ['4\ta.txt', 'new'])).toEqual(['4       a.txt', 'new'])
})

test.for([
  ['one||Now ask your admin for the key.', 'one', 'removes-paragraph'],
  ['one||Now ask your admin.||two', 'one||Something else||two', 'removes-paragraph'],
  ['one|two # look here', 'one', 'removes-note'],
  ['one||2 tests passed', 'one||3 tests passed', undefined],
  ['one||two|three', 'one||two', undefined],
  ['one|two', 'one', undefined],
])('from "%s" to "%s", the doubt is %s', ([shown, printed, reason]) => {
  const result = mending(split(shown), split(printed))
  expect([result.kind, result.doubt?.reason]).toEqual(['mended', reason])
})

test("bash's notice of a job need not be printed, and a program's line like it must be", () => {
  for (const line of ['[1]+  Done     sleep 1', '[2]-  Exit 1   make', '[3]   Done   a', '[1]  + 42 done   a'])
    expect(fits(['a', line], ['a'])).toBe(true)
  for (const line of ['[INFO] Done', '[build] Done in 3s', '[3/3] Done', '[12:00] Exit code 0', '[3] Done'])
    expect(fits(['a', line], ['a'])).toBe(false)
})

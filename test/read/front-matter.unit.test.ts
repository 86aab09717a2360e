import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readFrontMatter } from '../../src/read/prose/front-matter.js'

const read = (lines) =>
  readFrontMatter(`---\n${lines}---\n`, () => ({ file: 'en.md', line: 1, column: 1 })).then(
    ({ data }) => data,
    ({ message }) => message,
  )

test('plain front matter means what it means to the YAML library', async () => {
  const key = fc.constantFrom('title', 'a', 'b_2', 'lang', 'null', 'True', 'constructor')
  const word = fc.constantFrom('Word', 'a', 'true', 'NULL', 'e', '1', ' ', ...",.'?!()/-#:")
  const line = fc.tuple(key, fc.array(word, { maxLength: 4 })).map(([name, words]) => `${name}: ${words.join('')}\n`)
  // A comment is not plain, so the second text goes to the library.
  const agree = async (lines) => {
    expect(await read(lines.join(''))).toEqual(await read(`${lines.join('')}# end\n`))
  }
  await fc.assert(fc.asyncProperty(fc.array(line, { maxLength: 2 }), agree), { seed: 1, numRuns: 2000 })
})

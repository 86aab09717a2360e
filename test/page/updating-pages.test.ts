// What -u promises, over generated pages in every style.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { indent, Page, text } from '../support/pages'

const STYLE = { run: 'shell', output: /prints/, files: true, prompts: 'say> ', replace: { '<you>': 'ann' } }

const word = fc.constantFrom('alpha', 'beta 12', '  indented', 'ünï', '~~~', '* item', '<b>', 'a\tb', '-x', '1. one')
const lines = fc.array(word, { maxLength: 3 })
const comment = fc.constantFrom([], ['# A comment.'], ['', '# Two', '# lines.'])

/** The ways to write a statement that prints the file `name`. */
const SPELLINGS = [
  (name) => [`cat "$PROJECT_DIR/${name}"`],
  (name) => ['cat \\', `    "$PROJECT_DIR/${name}"`],
  (name) => [`cat "$PROJECT_DIR/${name}" |`, '> cat'],
  (name) => ['cat - \\', `  "$PROJECT_DIR/${name}" <<E >copy; tail -n +3 copy`, '# text', '$ text', 'E'],
  (name) => [`: <you>; cat "$PROJECT_DIR/${name}"`],
]
const PLACES = [
  (block) => block,
  (block) => ['- item', '', indent('  ', block)],
  (block) => indent('> ', block),
  (block) => ['!!! note', '', indent('    ', block)],
  (block) => ['=== "Tab"', '', indent('    ', block)],
  (block) => ['<details>', block, '</details>'],
  (block) => ['<Aside>', indent('    ', block), '</Aside>'],
  (block) => ['`````{note}', block, '`````'],
]
const statement = fc.record({ spell: fc.constantFrom(...SPELLINGS), shown: lines, printed: lines, comment })
const block = fc.record({
  form: fc.constantFrom('session', 'indented', 'output block', 'script'),
  prompt: fc.constantFrom('$ ', '(venv) $ ', 'ann@host:~$ ', '❯ ', '% ', 'say> '),
  place: fc.constantFrom(...PLACES),
  statements: fc.array(statement, { minLength: 1, maxLength: 3 }),
})

/** The page, with the output that `pick` chooses for each statement. */
function pageOf(blocks, pick) {
  const parts = blocks.map(({ form, prompt, place, statements }, at) => {
    const isApart = form === 'output block' || form === 'script'
    const body = statements.flatMap((each, index) => {
      const [first, ...rest] = each.spell(`${at}-${index}`)
      if (form === 'script') return [first, rest.map((line) => line.replace(/^> /, '')), each.comment]
      return [prompt + first, rest, isApart ? [] : pick(each), each.comment]
    })
    if (form === 'indented') return ['Type:', '', indent('    ', body)]
    const output = isApart ? ['', 'It prints:', '', '```text', statements.flatMap(pick), '```'] : []
    return place(['```js title="a.js"', '$x', '```', '```sh', '# First.', body, '```', output].flat(9))
  })
  return text(parts.map((part) => ['Text.', '', part, '']))
}

test('-u replaces output and nothing else, once, and the page still fails when the output changes again', async () => {
  const property = fc.asyncProperty(
    fc.array(block, { minLength: 1, maxLength: 4 }),
    fc.boolean(),
    async (blocks, isWindows) => {
      const saved = (pick) => pageOf(blocks, pick).replaceAll('\n', isWindows ? '\r\n' : '\n')
      const page = new Page(
        saved(({ shown }) => shown),
        STYLE,
      )
      for (const [at, { statements }] of blocks.entries())
        for (const [index, { printed }] of statements.entries())
          page.write({ [`${at}-${index}`]: printed.map((line) => `${line}\n`).join('') })

      expect((await page.update()).failure).toBe('')
      const updated = saved(({ printed }) => printed)
      expect(page.text).toBe(updated)
      expect(new Set((await page.judge()).kinds)).toEqual(new Set(['pass']))
      await page.update()
      expect(page.text).toBe(updated)

      page.write({ '0-0': `${page.read('0-0')}more\n` })
      expect((await page.judge()).kinds).toContain('fail')
    },
  )
  await fc.assert(property, { seed: 14, numRuns: 30 })
})

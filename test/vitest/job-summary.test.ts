import MarkdownIt from 'markdown-it'
import { expect, test } from 'vitest'
import { Project } from '../support/project'

const block = (...lines) => ['````console', ...lines, '````', '', ''].join('\n')

test("the job's summary has the counts, and each failure as text, by kind and page", async () => {
  const project = new Project(
    {
      'a (1) *b*.md': block('$ echo same', 'same') + block("$ echo '`<img src=x>` @ann'", '```', '# <b>old</b>'),
      'b.md': block('$ false'),
      'c.md': block('$ no-such-program-here'),
      'd.md': '<!-- guide: nonsense -->\n',
      summary: 'Earlier',
    },
    "{ markdown: '*.md' }",
  )
  const env = {
    GITHUB_STEP_SUMMARY: project.path('summary'),
    GITHUB_SERVER_URL: 'https://example.com',
    GITHUB_REPOSITORY: 'o/r',
    GITHUB_SHA: 'abc',
    GITHUB_WORKSPACE: project.root,
  }
  await project.fail(['--reporter=github-actions'], env)
  const html = new MarkdownIt({ html: true }).render(project.read('summary'))
  expect(html).toMatch(/Earlier[^]*<h2>Guides<\/h2>\n<p>1 passed \(1 on output\), 3 failed/)
  expect(html).toContain('Vitest Test Report')
  const ours = html.slice(html.indexOf('<h2>Guides'))
  expect([...ours.matchAll(/<h[34]>(?:<code>)?(.*?)<|>(Line \d+)</g)].map((match) => match[1] ?? match[2])).toEqual([
    ...['Out of date (2)', 'a (1) *b*.md', 'Line 8', 'b.md', 'Line 2'],
    ...['Other failures (2)', 'c.md', 'Line 2', 'd.md', 'Line 1'],
  ])
  expect(ours).toContain('href="https://example.com/o/r/blob/abc/a%20(1)%20*b*.md?plain=1#L8"')
  expect(ours).toMatch(/language-diff">[^<]*- ```\n[^<]*\+ `&lt;img src=x&gt;` @ann\n[^<]*<\/code>/)
  expect(ours).not.toMatch(/<(img|b|em|h1)\b/)

  // What does not fit is counted.
  project.write({ summary: 'x'.repeat(900 * 1024 - 400) })
  await project.fail([], env)
  expect(project.read('summary').slice(-1000)).toMatch(/3 failed[^]*Line 8[^]*\n\d more are in the log\./)

  await project.cli(['baseline', 'b.md'])
  project.write({ summary: '' })
  await project.pass(['b.md'], env)
  expect(project.read('summary')).toMatch(/### Known failures \(1\)[^]*b\.md[^]*known failure \(exit\)/)
})

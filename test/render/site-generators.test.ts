// A page of hostile output goes through the real site generator, and a browser must then show that very text.
import { execFileSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { targetOf } from '../../dist/model/options/page-names.js'
import { jobsFor } from '../../dist/render/publishing/files.js'
import { applyChanges, changesOfPage } from '../../dist/render/publishing/changes.js'
import { openPage } from '../support/browser'
import { Folder, guide, steps } from '../support/folder'
import { runFiles } from '../support/stages'
import { need } from '../support/tools'

const HOSTILE = [
  '{{ x }} {% raw %} {% endraw %} {% include y %}',
  '{{< x >}} {{% y %}} {{</* z */>}}',
  '<nil> &amp; </code></pre><script>document.write("ran")</script>',
  '```',
  '',
  '~~~~',
  '    *a* _b_ -- "c" \\d',
  '<!--more-->',
  'last {{< open',
].join('\n')

const SITES = {
  jekyll: {
    files: (page) => ({ 'index.md': page }),
    build: ['build', '--disable-disk-cache', '--destination', 'built'],
    built: 'built/index.html',
  },
  hugo: {
    files: (page) => ({ 'config.toml': '', 'content/g.md': page, 'layouts/_default/single.html': '{{ .Content }}' }),
    build: ['--destination', 'built'],
    built: 'built/g/index.html',
  },
}

test.for(Object.keys(SITES))('a reader of a %s site sees output exactly', async (format, context) => {
  await need(format, context)
  const { page } = await openPage(context)
  const script = { Steps: { up: { Target: 'a.txt', Source: HOSTILE }, show: { Stmts: 'cat a.txt' } } }
  const ran = await runFiles(
    guide('g', script, '---\ntitle: T\n---\n\n{{ step "up" }}\n\nBetween\n\n{{ step "show" }}\n\nEnd\n'),
  )
  const { files, build, built } = SITES[format]
  const site = new Folder(files(await ran.page(format)))
  execFileSync(format, build, { cwd: site.root, stdio: 'pipe' })
  await page.setContent(site.read(built))
  const blocks = await page.locator('pre').allTextContents()
  expect(blocks.map((text) => text.trimEnd())).toEqual([HOSTILE, `$ cat a.txt\n${HOSTILE}`])
  expect(await page.locator('p').allTextContents()).toEqual(['Between', 'End'])
})

test.for(['[guide]', '[guide]/index'])('Hugo finds the picture of a page named %s', async (name, context) => {
  await need('hugo', context)
  const ran = await runFiles({
    ...guide('g', steps({ a: 'true' }), '![a](a.svg)\n\n{{ step "a" }}\n'),
    'guides/g/a.svg': 'drawn',
  })
  const site = new Folder({ 'config.toml': '', 'layouts/_default/single.html': '{{ .Content }}' })
  const [job] = jobsFor([ran.guide], [targetOf({ format: 'hugo', out: site.path('content'), name, assets: true })])
  applyChanges(await changesOfPage(job, [ran], ran.project), ran.project)
  execFileSync('hugo', SITES.hugo.build, { cwd: site.root, stdio: 'pipe' })
  const [, address] = /<img src="(.*?)"/.exec(site.read('built/g/index.html'))
  expect(site.read(`built/g/${address}`)).toBe('drawn')
})

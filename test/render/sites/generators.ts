// Builds a site with its real generator, and serves it.
import { execFile } from 'node:child_process'
import fs from 'node:fs'
import { createServer } from 'node:http'
import { extname, join } from 'node:path'
import { promisify } from 'node:util'
import { onTestFinished } from 'vitest'
import { SITE_TOOLS } from '../../support/tools'

const MKDOCS = `
site_name: Test
theme: { name: material, font: false, features: [content.code.copy] }
markdown_extensions:
  - admonition
  - attr_list
  - pymdownx.snippets
  - pymdownx.superfences
  - pymdownx.tabbed: { alternate_style: true }
`

const DOCUSAURUS = {
  title: 'Test',
  url: 'http://localhost',
  baseUrl: '/',
  onBrokenLinks: 'throw',
  themeConfig: { navbar: { title: 'Test' }, prism: { additionalLanguages: ['bash', 'shell-session', 'diff'] } },
  presets: [['classic', { docs: { routeBasePath: '/' }, blog: false, pages: false }]],
}

/** `tab`, `title` and `copy` are selectors. `note` puts lines in an admonition. */
export const GENERATORS = {
  vitepress: {
    files: {},
    build: ['node_modules/.bin/vitepress', 'build', 'docs', '--outDir', 'built'],
    tab: '.tabs label',
    title: '.tabs label',
    copy: 'button.copy',
    note: (text) => `::: tip\n${text}\n:::`,
  },
  docusaurus: {
    files: { 'docusaurus.config.js': `export default ${JSON.stringify(DOCUSAURUS)}` },
    build: ['node_modules/.bin/docusaurus', 'build', '--no-minify', '--out-dir', 'built'],
    tab: '[role=tab]',
    title: '[class*=codeBlockTitle]',
    note: (text) => `:::tip\n${text}\n:::`,
  },
  mkdocs: {
    files: { 'mkdocs.yml': MKDOCS },
    build: ['bin/mkdocs', 'build', '--strict', '--site-dir', 'built'],
    tab: '.tabbed-labels label',
    title: '.filename',
    copy: '[data-clipboard-target]',
    note: (text) => `!!! tip\n\n    ${text}`,
  },
}

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' }

/** Builds the pages in `docs`. @returns the address of the site. */
export async function buildAndServe(format, folder) {
  const { files, build } = GENERATORS[format]
  const tools = join(SITE_TOOLS, format)
  folder.write(files)
  if (format !== 'mkdocs') {
    folder.write({ 'package.json': '{}' })
    fs.symlinkSync(join(tools, 'node_modules'), folder.path('node_modules'))
  }
  const env = { PATH: process.env.PATH, HOME: folder.root, DOCUSAURUS_NO_PERSISTENT_CACHE: 'true', CI: 'true' }
  await promisify(execFile)(join(tools, build[0]), build.slice(1), { cwd: folder.root, env })

  const server = createServer((request, response) => {
    const path = folder.path(`built${decodeURI(request.url.split('?')[0])}`)
    const file = [path, join(path, 'index.html'), `${path}.html`].find((each) => isFile(each))
    if (!file) return response.writeHead(request.url === '/favicon.ico' ? 204 : 404).end()
    response.setHeader('content-type', TYPES[extname(file)] ?? 'application/octet-stream').end(fs.readFileSync(file))
  })
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  onTestFinished(() => server.close().closeAllConnections())
  return `http://127.0.0.1:${server.address().port}`
}

function isFile(path) {
  return fs.existsSync(path) && fs.statSync(path).isFile()
}

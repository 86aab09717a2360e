import fs from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { remark } from 'remark'
import remarkGfm from 'remark-gfm'
import { expect, test } from 'vitest'

const ROOT = resolve(import.meta.dirname, '../..')
const MANUAL = fs
  .readdirSync(join(ROOT, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`)

const parser = remark().use(remarkGfm)
const parsed = new Map()

function nodesOf(file) {
  const flatten = (node) => [node, ...(node.children ?? []).flatMap(flatten)]
  if (!parsed.has(file)) parsed.set(file, flatten(parser.parse(fs.readFileSync(file, 'utf8'))))
  return parsed.get(file)
}

function textOf(node) {
  return node.value ?? (node.children ?? []).map(textOf).join('')
}

/** The anchors of a page's headings, as GitHub makes them. */
function anchorsOf(file) {
  return nodesOf(file)
    .filter(({ type }) => type === 'heading')
    .map((heading) => textOf(heading).toLowerCase())
    .map((text) => text.replace(/[^\p{L}\p{N} _-]/gu, '').replaceAll(' ', '-'))
}

/** The links and pictures of a page that stay within the repository. */
function linksOf(page) {
  const file = join(ROOT, page)
  return nodesOf(file)
    .filter(({ url }) => url !== undefined && !/^[a-z]+:/.test(url))
    .map(({ url, position }) => {
      const [path, anchor] = url.split('#')
      return {
        shown: `${page}:${position.start.line}: ${url}`,
        target: path ? resolve(dirname(file), path) : file,
        anchor,
      }
    })
}

function resolves({ target, anchor }) {
  return fs.existsSync(target) && (anchor === undefined || anchorsOf(target).includes(anchor))
}

test('every link in the README and the manual leads to a file, and to a heading in it', () => {
  const links = ['README.md', 'CONTRIBUTING.md', ...MANUAL].flatMap(linksOf)
  expect(links.some(({ anchor }) => anchor)).toBe(true)
  expect(links.filter((link) => !resolves(link)).map(({ shown }) => shown)).toEqual([])
})

test('the README links to every page of the manual', () => {
  const linked = linksOf('README.md').map(({ target }) => target)
  expect(MANUAL.filter((page) => !linked.includes(join(ROOT, page)))).toEqual([])
})

import { randomBytes } from 'node:crypto'
import type { Element, Nodes, Root } from 'hast'
import rehypeRaw from 'rehype-raw'
import rehypeSanitize from 'rehype-sanitize'
import rehypeStringify from 'rehype-stringify'
import { remark } from 'remark'
import remarkGfm from 'remark-gfm'
import remarkRehype from 'remark-rehype'
import { fillIn } from '../../../run/environment.js'
import { contentOf, type Page } from '../../page.js'
import { assemble, fence } from '../markdown.js'
import { highlight, stepHtml } from './step.js'

function visit(node: Nodes, change: (node: Nodes) => void): void {
  change(node)
  if ('children' in node) for (const child of node.children) visit(child, change)
}

function textOf(node: Nodes): string {
  return node.type === 'text' ? node.value : 'children' in node ? node.children.map(textOf).join('') : ''
}

function slugOf(heading: string): string {
  const words = heading.toLowerCase().replace(/[^\p{L}\p{N} -]/gu, '')
  return words.replaceAll(' ', '-')
}

/** The prose and its steps as HTML. The author's own HTML is kept, less anything that could run. */
export async function articleHtml(page: Page): Promise<string> {
  // Output, variables and steps go through the Markdown parser as tokens, so that it cannot take them for markup.
  const token = `x${randomBytes(8).toString('hex')}x`
  const tokens = new RegExp(`${token}(\\d+)x`, 'g')
  const held: string[] = []
  const hold = (text: string): string => `${token}${held.push(text) - 1}x`
  const release = (text: string): string => text.replace(tokens, (_, index: string) => held[Number(index)]!)
  const { delims } = page.guide
  const variables = Object.fromEntries(Object.entries(page.variables ?? {}).map(([name, value]) => [name, hold(value)]))
  const steps = new Map<string, string>()

  const markdown = assemble(contentOf(page), (content) => {
    if (content.kind === 'outref') return hold(fillIn(content.text, delims, page.variables ?? {}))
    if (content.kind !== 'block') return fillIn(content.text, delims, variables)
    const name = `${token}step${content.index}`
    steps.set(name, stepHtml(content.block, content.step, content.index, page))
    return fence(name, '')
  })

  const putBackText = () => (tree: Root) =>
    visit(tree, (node) => {
      if (node.type === 'text') node.value = release(node.value)
      if (node.type !== 'element') return
      for (const [key, value] of Object.entries(node.properties))
        if (typeof value === 'string') node.properties[key] = release(value)
    })
  const finish = () => (tree: Root) =>
    visit(tree, (node) => {
      if (node.type === 'element') finishElement(node, page, steps)
    })

  const processor = remark()
    .use(remarkGfm)
    .use(remarkRehype, { allowDangerousHtml: true, clobberPrefix: '' })
    .use(rehypeRaw)
    .use(putBackText)
    .use(rehypeSanitize)
    .use(finish)
    .use(rehypeStringify, { allowDangerousHtml: true })
  return String(await processor.process(markdown))
}

function finishElement(node: Element, page: Page, steps: ReadonlyMap<string, string>): void {
  const { tagName, properties } = node
  const [code] = node.children
  // The sanitiser has put this before every id, so that none can shadow a name of the page's script.
  const prefix = 'user-content-'
  if (/^h[1-6]$/.test(tagName)) properties.id ??= prefix + slugOf(textOf(node))
  if (typeof properties.href === 'string') properties.href = properties.href.replace(/^#(?=.)/, `#${prefix}`)
  if (tagName === 'img') {
    const address = String(properties.src ?? '')
    const picture = page.picture(address)
    // A page makes no outside request, so a picture from elsewhere becomes a link to it.
    const link = {
      tagName: 'a',
      properties: { href: address },
      children: [{ type: 'text', value: String(properties.alt || address) }],
    }
    Object.assign(node, picture ? { properties: { ...properties, src: picture } } : link)
  }
  if (tagName !== 'pre' || code?.type !== 'element') return
  const language = String(code.properties.className ?? '').replace('language-', '')
  const html = steps.get(language) ?? `<pre tabindex="0"><code>${highlight(textOf(code), language)}</code></pre>`
  Object.assign(node, { type: 'raw', value: html, children: [] })
}

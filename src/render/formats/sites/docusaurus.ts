import { fence } from '../markdown.js'
import { asText, type Listing, type ScenarioTab, type Site } from './site.js'

/** Docusaurus rewrites these before it knows what is in a fence: admonitions, ids of headings, and fences of MDX. */
const MARKUP = /^[\s>]*:::|^#.*\{#|mdx-code-block/m
const MAGIC_COMMENT = /highlight-(next-line|start|end)/
/** A block that names lines to highlight keeps its magic comments. There is no line 0. */
const NO_LINES = '{0}'

export const docusaurus: Site = {
  listing,
  tabs: (tabs) => ['<Tabs groupId="scenario">', ...tabs.map(tabItem), '</Tabs>'].join('\n'),
  finish: (body) => {
    const isLacking = (name: string): boolean =>
      new RegExp(`^[\\s>]*<${name} `, 'm').test(body) && !importsIn(body).includes(name)
    const imports = ['CodeBlock', 'Tabs', 'TabItem']
      .filter(isLacking)
      .map((name) => `import ${name} from '@theme/${name}';`)
    return imports.length ? `${imports.join('\n')}\n\n${body}` : body
  },
}

/** The names that the author has imported. An import that a fence shows is none. */
function importsIn(body: string): string[] {
  const prose = body.replace(/^(`{3,}|~{3,})(?!mdx-code-block).*\n[^]*?^\1/gm, '')
  return [...prose.matchAll(/^import\s+(\w+)/gm)].map(([, name]) => name!)
}

function listing({ language, text, title }: Listing): string {
  const known = language === 'console' ? 'shell-session' : language
  const isMagic = MAGIC_COMMENT.test(text)
  if (!MARKUP.test(text) && !/["\n\\&`{]|showLineNumbers|\blive\b/.test(title ?? ''))
    return fence(known, text, (title ? ` title="${title}"` : '') + (isMagic ? ` ${NO_LINES}` : ''))
  const attributes = (title ? ` title="${asText(title)}"` : '') + (isMagic ? ` metastring="${NO_LINES}"` : '')
  return `<CodeBlock language="${known}"${attributes}>{${JSON.stringify(text)}}</CodeBlock>`
}

function tabItem({ scenario, label, content }: ScenarioTab<string>): string {
  return `<TabItem value="${asText(scenario)}" label="${asText(label)}">\n\n${content}\n\n</TabItem>`
}

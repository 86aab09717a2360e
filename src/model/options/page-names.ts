// What the pages of a render target are called.
import { extname, posix } from 'node:path'
import { suggest } from '../../diagnostics/suggest.js'
import type { Guide } from '../guide.js'
import { type Format, type RenderTarget, SITE_FORMATS, type SiteFormat } from './options.js'

export type PageFormat = Format | 'raw'

/** How pages are made, wherever they go. */
export interface Layout {
  readonly format: PageFormat
  readonly name?: string
  readonly comments: boolean
  readonly titles: boolean
  readonly assets: boolean
}

/** A render target with its defaults, and with an absolute path. */
export interface Target extends Layout {
  readonly format: Format
  readonly out: string
}

/** All that the name of a page depends on. */
export type Named = Pick<Guide, 'name' | 'scenario' | 'language'> & { readonly prose: { readonly file: string } }

const EXTENSIONS: Partial<Record<PageFormat, string>> = { json: '.json', log: '.txt', html: '.html' }
const PLACEHOLDERS = ['[guide]', '[scenario]', '[language]']

export function isSite(format: PageFormat): format is SiteFormat {
  return SITE_FORMATS.some((site) => site === format)
}

export function layoutOf(given: PageFormat | Layout): Layout {
  if (typeof given !== 'string') return given
  return { format: given, comments: isSite(given), titles: isSite(given), assets: isSite(given) }
}

export function targetOf({ format = 'markdown', out, name, ...given }: RenderTarget): Target {
  const { comments = isSite(format), titles = isSite(format), assets = isSite(format) } = given
  return { format, out, name, comments, titles, assets }
}

/** Whether all of a guide's scenarios are on one page. */
export function joinsScenarios({ format, name }: Layout): boolean {
  return isSite(format) && !name?.includes('[scenario]')
}

/** The path of a page, from the top of the folder of pages. */
export function pageName({ name, scenario, language, prose }: Named, given: PageFormat | Layout): string {
  const layout = layoutOf(given)
  const usual = joinsScenarios(layout) ? '[guide]_[language]' : '[guide]_[scenario]_[language]'
  const template = layout.name ?? usual
  const values: Record<string, string> = { guide: name, scenario: scenario ?? '', language }
  const filled = (scenario ? template : withoutScenario(template)).replace(
    /\[(\w+)\]/g,
    (_, key: string) => values[key]!,
  )
  const hasExtension = /\.(md|mdx|markdown|html|json|txt)$/.test(template)
  return posix.normalize(hasExtension ? filled : filled + extensionOf(layout.format, prose.file))
}

/** The sign that sets the scenario apart goes with it. */
function withoutScenario(template: string): string {
  return template
    .replace(/[-_.]\[scenario\]|\[scenario\][-_/]|\/\[scenario\](?=\.|$)/g, '')
    .replace(/^\[scenario\](?=\.|$)/, '[guide]')
}

function extensionOf(format: PageFormat, prose: string): string {
  const own = extname(prose).toLowerCase()
  if (isSite(format)) return format === 'docusaurus' && own === '.mdx' ? own : '.md'
  return EXTENSIONS[format] ?? own
}

/** Says what is wrong with a target's `name`, as the end of a sentence that starts with it. */
export function nameProblem(name: unknown): string | undefined {
  if (typeof name !== 'string' || /(^|\/)\.?$|[\\\0]/.test(name)) return "must name a file, such as '[guide]/index'."
  if (name.startsWith('/') || name.split('/').includes('..'))
    return `cannot lead out of the folder of pages, as "${name}" does. Change "out" instead.`
  const unknown = name.match(/\[[^\]]*\]/g)?.find((each) => !PLACEHOLDERS.includes(each))
  return unknown && `has the unknown placeholder ${unknown}. ${suggest(unknown, PLACEHOLDERS)}`
}

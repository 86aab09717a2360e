import type { Code, InlineCode } from 'mdast'
import type { PageFormat } from '../model/options/page-names.js'

export interface CodeSpan {
  readonly node: Code | InlineCode
  readonly from: number
  readonly to: number
}

/** What a format takes for code in a text, in source order. */
export async function codeSpansIn(text: string, format: PageFormat): Promise<CodeSpan[]> {
  const { remark } = await import('remark')
  // MDX has no indented code, and in MkDocs what is indented is mostly the inside of a tab or an admonition.
  const absent = format === 'docusaurus' || format === 'mkdocs' ? ['codeIndented', 'htmlFlow'] : []
  const tree = remark()
    .data('micromarkExtensions', [{ disable: { null: absent } }])
    .parse(text)
  const spansIn = (node: (typeof tree.children)[number]): CodeSpan[] => {
    if (node.type !== 'code' && node.type !== 'inlineCode')
      return 'children' in node ? node.children.flatMap(spansIn) : []
    return [{ node, from: node.position!.start.offset!, to: node.position!.end.offset! }]
  }
  return tree.children.flatMap(spansIn)
}

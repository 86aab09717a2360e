import type { LanguageFn } from 'highlight.js'

/** highlight.js has no CUE. */
export const cue: LanguageFn = (hljs) => {
  const interpolation = { scope: 'subst', begin: /\\\(/, end: /\)/ }
  const quoted = (quote: string): object => ({
    scope: 'string',
    begin: quote,
    end: quote,
    contains: [interpolation, hljs.BACKSLASH_ESCAPE],
  })
  return {
    name: 'CUE',
    keywords: {
      keyword: 'package import for in if let',
      literal: 'true false null',
      type: 'string bytes bool int float number uint',
      built_in: 'len close and or div mod quo rem matchN',
    },
    contains: [
      hljs.C_LINE_COMMENT_MODE,
      { scope: 'string', begin: /#+"""/, end: /"""#+/ },
      { scope: 'string', begin: /#+"/, end: /"#+/ },
      ...['"""', "'''", '"', "'"].map(quoted),
      { scope: 'meta', begin: /@\w+\(/, end: /\)/ },
      { scope: 'title.class', match: /_?#[A-Za-z_]\w*/ },
      { scope: 'attr', match: /\b[A-Za-z_$][\w$]*(?=[?!]?:)/ },
      { scope: 'number', match: /\b\d[\d_]*(\.\d+)?([KMGTP]i?)?\b/ },
    ],
  }
}

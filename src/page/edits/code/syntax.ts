// The little that an edit must know of a file's language, which it tells from the file's name.

export interface Syntax {
  readonly family: Family
  readonly lineComments: readonly string[]
  readonly blockComments: readonly (readonly [open: string, close: string])[]
  /** Quotes whose string ends on the same line. */
  readonly quotes: readonly string[]
  /** Quotes whose string may go on for many lines. */
  readonly longQuotes: readonly string[]
  /** The opening brackets that always have a closing one. */
  readonly brackets: string
  readonly hasHeredocs?: true
}

type Family = keyof typeof EXTENSIONS | 'plain'

const EXTENSIONS = {
  javascript: 'js jsx mjs cjs ts tsx mts cts',
  json: 'json jsonc json5 webmanifest babelrc eslintrc prettierrc swcrc',
  c: 'c h cc cpp cxx hpp cs java kt kts scala swift zig proto prisma cue',
  groovy: 'groovy gradle dart jenkinsfile',
  go: 'go',
  rust: 'rs',
  php: 'php',
  css: 'css scss sass less pcss',
  python: 'py pyi bzl',
  yaml: 'yaml yml',
  sections: 'toml ini cfg editorconfig gitconfig service',
  ruby: 'rb rake gemspec gemfile rakefile vagrantfile ex exs jl cr',
  lua: 'lua',
  sql: 'sql',
  shell: 'sh bash zsh bashrc zshrc',
  hcl: 'tf tfvars hcl graphql gql r',
  nix: 'nix',
  markup: 'html htm xml svg vue svelte astro csproj erb',
  markdown: 'md mdx markdown',
}

const PLAIN = { lineComments: ['#'], blockComments: [], quotes: [], longQuotes: [], brackets: '' }
const HASH = { ...PLAIN, quotes: ['"', "'"], brackets: '([{' }
const SLASH = { ...HASH, lineComments: ['//'], blockComments: [['/*', '*/']] } as const
const TRIPLE = ['"""', "'''"]

const SYNTAXES: Record<Family, Omit<Syntax, 'family'>> = {
  javascript: { ...SLASH, longQuotes: ['`'] },
  json: SLASH,
  c: { ...SLASH, longQuotes: ['"""'] },
  groovy: { ...SLASH, longQuotes: TRIPLE },
  go: { ...SLASH, longQuotes: ['`'] },
  rust: { ...SLASH, quotes: [], longQuotes: ['"'] },
  php: { ...SLASH, lineComments: ['//', '#'], hasHeredocs: true },
  css: SLASH,
  python: { ...HASH, longQuotes: TRIPLE },
  yaml: PLAIN,
  sections: { ...HASH, lineComments: ['#', ';'], longQuotes: TRIPLE, brackets: '[{' },
  ruby: { ...HASH, longQuotes: ['"""'], hasHeredocs: true },
  lua: { ...HASH, lineComments: ['--'], blockComments: [['--[[', ']]']] },
  sql: { ...SLASH, lineComments: ['--'] },
  // A pattern of `case` ends in a round bracket that nothing opened.
  shell: { ...HASH, brackets: '{', hasHeredocs: true },
  hcl: { ...SLASH, lineComments: ['#', '//'], longQuotes: ['"""'], hasHeredocs: true },
  nix: { ...SLASH, lineComments: ['#'], quotes: ['"'], longQuotes: ["''"] },
  markup: { ...SLASH, blockComments: [['<!--', '-->'], ...SLASH.blockComments], longQuotes: ['`'] },
  markdown: { ...PLAIN, lineComments: [], blockComments: [['<!--', '-->']] },
  plain: PLAIN,
}

const FAMILIES = new Map(
  Object.entries(EXTENSIONS).flatMap(([family, names]) => names.split(' ').map((name) => [name, family as Family])),
)

export function syntaxOf(fileName: string): Syntax {
  const family =
    FAMILIES.get(
      fileName
        .split(/[./\\]/)
        .at(-1)!
        .toLowerCase(),
    ) ?? 'plain'
  return { family, ...SYNTAXES[family] }
}

/** Whether nothing but indentation says where a body ends. */
export function goesByIndentation({ family }: Syntax): boolean {
  return family === 'python' || family === 'yaml' || family === 'plain'
}

// The caches of tools that `caches` keeps. Of each, only so much is kept that a warm run prints what a cold one does.
// No list of versions is ever kept, so the registry is always asked which there are.
import type { GivenItem, StoredItem } from '../../files/kept/items.js'
import type { Choice } from '../../files/kept/kept-folder.js'

export interface ToolCache extends Choice {
  readonly name: string
  /** For a message. */
  readonly description: string
  /** The variables that tell the tool where its cache is. */
  readonly variables: readonly [string, ...string[]]
  /** Shell text for where the cache is without them. */
  readonly usually: string
  /** Matches each call of the tool that may use the cache, to the end of its command. */
  readonly calls: RegExp
  /** A guide that has this looks at the cache itself, or depends on its being empty, and so gets the usual one. */
  readonly unless?: RegExp
  /** Set for a tool that says whether it has downloaded a thing. It matches the flags that keep it from saying so. */
  readonly quietWith?: RegExp
  /** For a tool that says so only when it is asked: the flags that ask. */
  readonly loudWith?: RegExp
  readonly needsNetwork: boolean
  /** Set if the tool never writes into a large file, and is not misled by what it has left when it was killed. */
  readonly isRobust?: true
  /** Whether to look into a folder. */
  readonly enters?: (path: string) => boolean
  /** What a run's copy gets besides. */
  readonly more?: () => GivenItem[]
  /** More variables. Their values are shell text. */
  readonly settings?: Readonly<Record<string, string>>
}

const USER_CACHE =
  '$([[ $OSTYPE == darwin* ]] && echo "$HOME/Library/Caches" || echo "${XDG_CACHE_HOME:-$HOME/.cache}")'
const GZIP = '\x1f\x8b'
const ZIP = 'PK\x03\x04'

/** A program's name as a word of a command, and what follows it there. */
function callOf(start: string): RegExp {
  return new RegExp(String.raw`(?<![\w.-])(?:${start})(?![\w./@:-]|["']:)(?:\\\n|[^;&|\n])*`, 'g')
}

/** Whether a path is one of these folders, on the way to one, or in one. */
function along(...folders: string[]): (path: string) => boolean {
  return (path) => folders.some((folder) => `${folder}/`.startsWith(`${path}/`) || path.startsWith(`${folder}/`))
}

/** Before pip 23.3, a reply is one file that starts with its body. Since then, one whose body is missing is fetched again. */
function isWheelOrItsHeaders(path: string, start: string): boolean {
  if (path.startsWith('http/')) return start.includes(ZIP)
  return !path.endsWith('.body') || start.startsWith(ZIP)
}

/** uv's archives also hold what it has built, and the environments of `uvx`. A wheel that it has fetched has a link. */
function withoutStrayArchives(items: readonly StoredItem[]): StoredItem[] {
  const archiveIn = (path: string): string | undefined => /(?:^|\/)(archive-v\d+\/[^/]+)/.exec(path)?.[1]
  const links = items.flatMap((item) => (item.kind === 'link' && item.path.startsWith('wheels-') ? item.target : []))
  const linked = new Set(links.map(archiveIn))
  return items.filter(({ path }) => path.startsWith('wheels-') || linked.has(archiveIn(path)))
}

const GO = callOf('go +[a-z]+')
const GO_BUILD_FOLDER = /^[0-9a-f]{2}$/

export const TOOL_CACHES: readonly ToolCache[] = [
  {
    name: 'go-build',
    description: "Go's build cache",
    variables: ['GOCACHE'],
    usually: `${USER_CACHE}/go-build`,
    calls: GO,
    unless: /[Cc]aches?\/go-build|go +clean .*-cache/,
    loudWith: /\s-x\b|^go +(build|install|run|get)\b.*\s-v\b/,
    needsNetwork: false,
    isRobust: true,
    // Deeper folders hold what fuzzing has found, and the programs of `go run`, which can print their own path.
    enters: (path) => GO_BUILD_FOLDER.test(path),
    keeps: (path) => /^([0-9a-f]{2}\/\w+-[ad]|trim\.txt)$/.test(path),
    // This is what `go clean -testcache` writes. Results of tests from before that time are not used.
    more: () => [{ kind: 'text', path: 'testexpire.txt', text: `${Date.now()}000000\n` }],
  },
  {
    name: 'go-modules',
    description: "Go's downloads",
    variables: ['GOMODCACHE'],
    usually: '${GOPATH:-$HOME/go}/pkg/mod',
    calls: GO,
    // A module of the guide's own making may change, and keep its version.
    unless: /pkg\/mod|GOPATH=|-modcache|GOPRIVATE|GOPROXY=\S*file:/,
    loudWith: /\s-x\b/,
    needsNetwork: true,
    isRobust: true,
    enters: along('cache/download'),
    // Given an archive without the file of its hash, Go says "downloading", and then checks the one that is there.
    keeps: (path) => /^cache\/download\/.+\/@v\/[^/]+\.zip$/.test(path),
  },
  {
    name: 'npm',
    description: "npm's downloads",
    variables: ['npm_config_cache'],
    usually: '${NPM_CONFIG_CACHE:-$HOME/.npm}',
    calls: callOf('np[mx]'),
    unless: /\.npm\b|NPM_CONFIG_CACHE|npm +(cache|config +(list|ls|set +cache))|^cache *=|offline/m,
    loudWith: /\s(-d+|--verbose|--loglevel[= ](http|info|verbose|silly))\b/,
    needsNetwork: true,
    isRobust: true,
    // npm finds an archive by the hash that the registry gives, with no index.
    enters: along('_cacache/content-v2'),
    keeps: (path) => /^_cacache\/content-v2\/\w+\/\w\w\/\w\w\/\w+$/.test(path),
    keepsContent: (_, start) => start.startsWith(GZIP),
  },
  {
    name: 'pnpm',
    description: "pnpm's downloads",
    variables: ['npm_config_store_dir', 'pnpm_config_store_dir'],
    usually: '${PNPM_HOME:-$HOME/.local/share/pnpm}/store',
    calls: callOf('pnp[mx]'),
    // npm warns of variables that it does not know.
    unless: /(?<![\w.-])np[mx] |pnpm +(store|config)|store-?dir|offline/i,
    quietWith: /\s(-s|--silent|--reporter[= ]silent)\b/,
    needsNetwork: true,
    keeps: (path) => /^v\d+\/(files\/|index)/.test(path),
    // Or else a package's install script would not run again.
    settings: { npm_config_side_effects_cache: 'false', pnpm_config_side_effects_cache: 'false' },
  },
  {
    name: 'pip',
    description: "pip's downloads",
    variables: ['PIP_CACHE_DIR'],
    usually: `${USER_CACHE}/pip`,
    calls: callOf(String.raw`(?<!uv )pip[\d.x]* +(?:[^\s;&|]+ +){0,4}?(?:install|download|wheel|run|inject|upgrade)`),
    unless: /pip[\d.]* +cache|[Cc]aches?\/pip/,
    quietWith: /\s(-q+|--quiet)\b/,
    needsNetwork: true,
    enters: along('http', 'http-v2'),
    keeps: (path) => /^http(-v2)?\//.test(path),
    keepsContent: isWheelOrItsHeaders,
  },
  {
    name: 'uv',
    description: "uv's downloads",
    variables: ['UV_CACHE_DIR'],
    usually: '${XDG_CACHE_HOME:-$HOME/.cache}/uv',
    calls: callOf('uvx|uv(?! +(?:init|venv|python|--version))'),
    unless: /uv +cache|\.cache\/uv|offline/i,
    quietWith: /\s(-q+|--quiet)\b/,
    needsNetwork: true,
    enters: (path) => /^(archive|wheels)-v\d+/.test(path),
    keeps: (path) => /^(archive|wheels)-v\d+\//.test(path),
    keepsAmong: withoutStrayArchives,
    // A change to an installed file would be one to the cache.
    settings: { UV_LINK_MODE: 'copy' },
  },
  {
    name: 'cargo',
    description: "cargo's downloads",
    variables: ['CARGO_HOME'],
    usually: '$HOME/.cargo',
    calls: callOf('cargo(?! +(?:new|init|add|remove|fmt|--version))'),
    unless: /\.cargo\b|CARGO_HOME|rustup|--offline|--frozen/,
    quietWith: /\s(-q|--quiet)\b/,
    needsNetwork: true,
    enters: along('registry/cache'),
    keeps: (path) => /^registry\/cache\/.+\.crate$/.test(path),
    settings: { CARGO_INSTALL_ROOT: '"${CARGO_INSTALL_ROOT:-$HOME/.cargo}"' },
  },
]

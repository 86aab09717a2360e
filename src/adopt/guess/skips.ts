// The commands that a test of the docs should leave out. Only those that the pages have go into the config.

export interface SkipPattern {
  readonly pattern: RegExp
  readonly reason: string
}

interface Kind {
  readonly reason: string
  /** The pattern, with `%` for the choice of `words`. */
  readonly form: string
  readonly words: string
}

const INSTALLS = 'installs something'
const NEEDS_NETWORK = 'needs a network'

const KINDS: readonly Kind[] = [
  { reason: 'needs root', form: String.raw`\b% `, words: 'sudo|doas|systemctl' },
  {
    reason: INSTALLS,
    form: String.raw`\b% (\S+ )?(install|add|upgrade|update|get)\b`,
    words: `apt|apt-get|dnf|yum|zypper|apk|brew|port|snap|flatpak|choco|scoop|winget|pkg|pkgin|guix|npm|pnpm|yarn|bun|deno|pip|pip3|pipx|uv|poetry|pdm|conda|mamba|pixi|cargo|rustup|go|gem|bundle|composer|nvm|asdf|mise|helm|dotnet|opam|cabal|stack|nix|make`,
  },
  {
    reason: INSTALLS,
    form: String.raw`\b%\b`,
    words: 'npm i|npm ci|pnpm i|pacman -S|nix-env|emerge|cargo binstall|uv sync|corepack',
  },
  { reason: NEEDS_NETWORK, form: String.raw`\b% (?!.*(localhost|127\.0\.0\.1))`, words: 'curl|wget' },
  { reason: NEEDS_NETWORK, form: String.raw`\bgit %\b`, words: 'clone|push|pull|fetch|submodule' },
  { reason: NEEDS_NETWORK, form: String.raw`\b% (create|dlx|login|publish)\b`, words: 'npm|pnpm|yarn|bun|cargo|uv' },
  { reason: NEEDS_NETWORK, form: '^% ', words: 'ssh|scp|gh|aws|gcloud|az|uvx|bunx|pnpx|ping' },
  {
    reason: 'needs a container engine or a cluster',
    form: String.raw`(^|\| )% `,
    words: 'docker|docker-compose|podman|kubectl|minikube|kind',
  },
  { reason: 'needs a person', form: '^% ', words: 'nano|vim|vi|nvim|emacs|code|open|xdg-open|man' },
  {
    reason: 'never ends',
    form: String.raw`\b%( |$)`,
    words: 'run dev|run serve|run watch|npm start|yarn dev|pnpm dev|-m http.server|tail -f',
  },
  { reason: 'never ends', form: String.raw`^(\S+ (exec|run) )?\S+ %( (?!.*(--help|&$))|$)`, words: 'serve|--watch' },
]

/** Lines that are no commands. Authors put them in shell fences for the colours, or under a command as its output. */
const NON_COMMANDS = [
  /^[├└│✓✔✕✗]/,
  /^[[{]\s*[[{]?\s*"[^"]*"[:,\]]/,
  /^(\[|-?[\d.]+,?)$/,
  /^[A-Z][a-z]+: /,
  /^[\w.[\]]+ = /,
]

/** @param statements those of the blocks that have no prompt. */
export function guessNonCommands(statements: readonly string[]): SkipPattern[] {
  const present = NON_COMMANDS.filter((pattern) => statements.some((statement) => pattern.test(statement)))
  return present.map((pattern) => ({
    pattern,
    reason: 'has output or other text, with no prompt to tell it from commands',
  }))
}

/** @param isOwn whether a command is the project's own, or one of its dependencies'. */
export function guessSkips(commands: readonly string[], isOwn: (name: string) => boolean): SkipPattern[] {
  const skips: SkipPattern[] = []
  let left = [...new Set(commands.map((command) => command.trimStart()))]
  const add = (reason: string, form: string, words: readonly string[]): void => {
    const patternOf = (choice: string): RegExp => new RegExp(form.replace('%', () => choice).replace(/^\\b-/, '-'))
    const seen = words.filter((word) => left.some(RegExp.prototype.test.bind(patternOf(word))))
    if (!seen.length) return
    const pattern = patternOf(seen.length > 1 ? `(${seen.join('|')})` : seen[0]!)
    skips.push({ pattern, reason })
    left = left.filter((command) => !pattern.test(command))
  }
  for (const { reason, form, words } of KINDS) add(reason, form, words.split('|'))
  const fetched = left
    .flatMap((command) => /\bnpx (?:-\S+ )*([\w@/-]+)/.exec(command)?.[1] ?? [])
    .filter((name) => !isOwn(name))
  add(NEEDS_NETWORK, String.raw`\bnpx (-\S+ )*%(@| |$)`, [
    ...new Set(fetched.map((name) => name.replace(/(?!^)@.*/, ''))),
  ])
  return skips
}

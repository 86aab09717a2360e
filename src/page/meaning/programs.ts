// The words by which a line with no prompt is known for a command.

export const COMMON_PROGRAMS: ReadonlySet<string> = new Set(
  `alias apk apt apt-get awk bash brew bun bundle cargo cat cd chmod cmake conda cp curl deno dnf docker echo export
  find gem git go grep helm kubectl ln ls make mkdir mv node npm npx pacman pip pip3 pipx pnpm printf python python3 rm
  sed sh source sudo tar touch uv wget yarn yum zypper`.split(/\s+/),
)

/** The first word of a command, after any assignments. */
export function programOf({ command }: { readonly command: string }): string {
  return /^(?:\w+=\S* +)*(\S*)/.exec(command.trimStart())![1]!
}

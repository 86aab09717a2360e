// `clear` and `tput` work at any reader's terminal, and fail at a dumb one. Another TERM would change what every other
// program prints, so a guide that uses one of them gets a function of that name. Where the real command fails, the
// function succeeds if it would have on an ordinary terminal.
const USE = /(?:^|[;&|({`'"]|\b(?:then|else|do|if)\s)\s*(clear|tput)(?![\w./=-])/gm

export function screenCommandsIn(text: string): string[] {
  return [...text.matchAll(USE)].map((match) => match[1]!)
}

/** Shell text that defines the function, also for the scripts that bash runs, unless the guide has one of its own. */
export function standInFor(name: string, builtin: string): string {
  const body = `command ${name} "$@" 2>/dev/null || TERM=xterm command ${name} "$@" >/dev/null`
  return `[[ $(${builtin} type -t ${name}) != file ]] || { function ${name} { ${body}; }; ${builtin} export -f ${name}; }`
}

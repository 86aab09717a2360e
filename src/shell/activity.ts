// What the programs in the foreground of a terminal are doing, as far as Linux tells.
import { type Machine, within } from '../machine/machine.js'

export interface Foreground {
  /** It is `unknown` when they wait for something else, or on macOS. */
  readonly activity: 'busy' | 'reading' | 'unknown'
  /** Whether only the keyboard can make them go on. */
  readonly isBlocked: boolean
  /** Whether the terminal hands over each key at once, as a line editor asks for. */
  readonly takesKeys: boolean
}

const PATIENCE_MILLISECONDS = 2000

/** For each process in the foreground of the shell `$1`: its state, what it waits in, and whether it has a socket. */
const FOREGROUND = `read -r stat <"/proc/$1/stat" || exit
stty -a <"/proc/$1/fd/0" | grep -o -e -icanon
set -- \${stat##*) }; group=$6
for each in /proc/[0-9]*; do
  read -r stat <"$each/stat" || continue
  set -- \${stat##*) }
  [[ $3 == "$group" ]] || continue
  socket=
  for fd in "$each"/fd/*; do [[ ! -S $fd ]] || socket=socket; done
  echo "$1 $(<"$each/wchan") $socket"
done`

/** A read from a socket waits in the same place as one from a terminal. */
const READING = /wait_woken|tty_read/
const WAITING_FOR_ANOTHER = /do_wait|pipe_read|pipe_wait|sigsuspend|^Z/

export async function foregroundOf(machine: Machine, shellPid: string): Promise<Foreground> {
  const asking = machine.exec(FOREGROUND, [shellPid]).catch(() => undefined)
  const lines = (await within(PATIENCE_MILLISECONDS, asking))?.stdout.toString().split('\n') ?? []
  const processes = lines.filter((line) => /^[A-Z] /i.test(line))
  const takesKeys = lines.includes('-icanon')
  if (processes.some((line) => /^[RD]|nanosleep/.test(line))) return { activity: 'busy', isBlocked: false, takesKeys }
  if (!processes.some((line) => READING.test(line))) return { activity: 'unknown', isBlocked: false, takesKeys }
  const isBlocked = processes.every((line) =>
    READING.test(line) ? !line.endsWith('socket') : WAITING_FOR_ANOTHER.test(line),
  )
  return { activity: 'reading', isBlocked, takesKeys }
}

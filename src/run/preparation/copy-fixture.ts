// A container need have no tar, and a process for each file would be slow. So there, bash itself prints the files.
import fs from 'node:fs'
import { join } from 'node:path'
import { setImmediate as pause } from 'node:timers/promises'
import { shellQuote } from '../../bash/quote.js'
import { type Machine, MachineError } from '../../machine/machine.js'
import type { Entry, Fixture } from './fixture.js'

const ENTRIES_WITHOUT_A_PAUSE = 100
const BATCH_BYTES = 2 * 1024 * 1024
/** In the C locale each byte is a character. What the image has at a path is removed, since it may be a link. */
const UNPACK = `export LC_ALL=C; set -e; cd -- "$1"
vacate() { [[ ! -L $1 && ! -f $1 ]] || rm -f -- "$1"; }
folder() { [[ -d $1 && ! -L $1 ]] || { vacate "$1"; mkdir -m "$2" -- "$1"; }; }
file() { vacate "$1"; umask "$2"; : >"$1"; }
append() { printf %b "$2" >>"$1"; }
symlink() { vacate "$1"; [[ ! -d $1 ]] || rmdir -- "$1"; ln -s -- "$2" "$1"; }
eval "$(head -c "$2")"`
/** Bash cannot hold a NUL, and has its own use for the two other control characters. */
const UNSAFE_BYTE = /[\x00\x01\x7f\\']/g

export async function copyFixture({ entries }: Fixture, machine: Machine, folder: string): Promise<void> {
  const home = machine.homeOnHost?.(folder)
  if (home) return copyDirectly(entries, home)
  let batch: Buffer[] = []
  let size = 0
  for (const [path, entry] of entries)
    for await (const command of commandsFor(shellQuote(`./${path}`), entry)) {
      batch.push(command)
      size += command.length
      if (size < BATCH_BYTES) continue
      await unpack(Buffer.concat(batch), machine, folder)
      batch = []
      size = 0
    }
  if (size) await unpack(Buffer.concat(batch), machine, folder)
}

/** The copy is made beside the home folder and moved in, so that no link of a guide's making can lead it astray. */
async function copyDirectly(entries: Fixture['entries'], home: string): Promise<void> {
  const draft = fs.mkdtempSync(`${home}-`)
  let count = 0
  for (const [path, entry] of entries) {
    const copy = join(draft, path)
    if (entry.kind === 'link') fs.symlinkSync(entry.target, copy)
    else if (entry.kind === 'folder') fs.mkdirSync(copy)
    else fs.copyFileSync(entry.source, copy, fs.constants.COPYFILE_EXCL | fs.constants.COPYFILE_FICLONE)
    if (entry.kind !== 'link') fs.chmodSync(copy, entry.mode)
    // As root, a copy is given the original's owner.
    if (entry.kind === 'file' && process.getuid?.() === 0) fs.chownSync(copy, 0, process.getgid!())
    if (++count % ENTRIES_WITHOUT_A_PAUSE === 0) await pause()
  }
  for (const name of fs.readdirSync(draft)) fs.renameSync(join(draft, name), join(home, name))
  fs.rmdirSync(draft)
}

async function* commandsFor(path: string, entry: Entry): AsyncGenerator<Buffer> {
  if (entry.kind === 'link') yield Buffer.from(`symlink ${path} ${shellQuote(entry.target)}\n`)
  if (entry.kind === 'folder') yield Buffer.from(`folder ${path} ${entry.mode.toString(8)}\n`)
  if (entry.kind !== 'file') return
  yield Buffer.from(`file ${path} ${(0o777 & ~entry.mode).toString(8)}\n`)
  for await (const piece of fs.createReadStream(entry.source, 'latin1') as AsyncIterable<string>) {
    const escaped = piece.replace(UNSAFE_BYTE, (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`)
    yield Buffer.concat([Buffer.from(`append ${path} `), Buffer.from(`'${escaped}'\n`, 'latin1')])
  }
  if (entry.mode & 0o111) yield Buffer.from(`chmod ${entry.mode.toString(8)} ${path}\n`)
}

async function unpack(commands: Buffer, machine: Machine, folder: string): Promise<void> {
  const { exitCode, stderr } = await machine.exec(UNPACK, [folder, String(commands.length)], commands)
  if (!exitCode) return
  const cause = stderr.trim().replace(/^\w+: line \d+: /, '')
  throw new MachineError(
    `cannot copy the fixture into ${folder}: ${cause}. The guide's user must be able to write there: in Docker, choose the folder with -w in runArgs.`,
  )
}

// Gives folders to a container and reads them back, as archives. So the engine may be remote, and the image needs no tar.
import fs from 'node:fs'
import { Readable, Writable } from 'node:stream'
import type Docker from 'dockerode'
import { createTarDecoder, createTarPacker, type TarHeader, type TarPackController } from 'modern-tar'
import type { FoundItem, GivenItem } from '../../files/kept/items.js'
import { type Folders, type Machine, MachineError } from '../machine.js'
import { request } from './engine.js'

type Owner = Pick<TarHeader, 'uid' | 'gid'>

const TAKEN = 3
/** The guide's user makes the folder, and so owns those above it. */
const MAKE = `[[ ! -e $1 && ! -L $1 ]] || exit ${TAKEN}; (($2)) || exit 0; mkdir -p -- "$1" && echo "$UID \${GROUPS[0]}"`

export class ContainerFolders implements Folders {
  readonly spare = '/tmp/.vitest-guides'
  readonly realSpare = this.spare

  constructor(
    private readonly container: Docker.Container,
    private readonly machine: Pick<Machine, 'exec'>,
    readonly home: string,
  ) {}

  async put(folder: string, items: readonly GivenItem[]): Promise<boolean> {
    const { exitCode, stdout, stderr } = await this.machine.exec(MAKE, [folder, String(items.length)])
    if (exitCode === TAKEN) return false
    if (exitCode) throw new MachineError(stderr.trim())
    if (!items.length) return true
    const [uid, gid] = stdout.toString().split(' ').map(Number)
    const { readable, controller } = createTarPacker()
    // An archive that ends early is answered like any other, so the fault of packing is waited for too.
    const packed = pack(items, { uid, gid }, controller)
    const archive = Readable.from(readable, { objectMode: false })
    const sent = request('fill a cache', this.container.putArchive(archive, { path: folder }))
    archive.on('error', () => {})
    try {
      await Promise.all([packed, sent])
      return true
    } catch (error) {
      archive.destroy()
      await sent.catch(() => {})
      await this.machine.exec('rm -rf -- "$1"', [folder])
      throw error
    }
  }

  async *read(folder: string): AsyncGenerator<FoundItem> {
    if ((await this.machine.exec('[[ -d $1 && ! -L $1 ]]', [folder])).exitCode) return
    const archive = await request('read a cache', this.container.getArchive({ path: `${folder}/.` }))
    // Node and the DOM each have a type for a web stream.
    const bytes = Readable.toWeb(archive as Readable) as unknown as ReadableStream<Uint8Array>
    const entries = bytes.pipeThrough(createTarDecoder({ strict: true }))
    for await (const { header, body } of entries) {
      const item = itemOf(header, body)
      if (item) yield item
      if (!body.locked) await body.cancel()
    }
  }
}

async function pack(items: readonly GivenItem[], owner: Owner, controller: TarPackController): Promise<void> {
  try {
    for (const item of items) {
      // It is opened first, since a header cannot be taken back.
      const content = item.kind === 'file' ? fs.createReadStream('', { fd: fs.openSync(item.source, 'r') }) : undefined
      const entry = controller.add({ name: item.path, ...owner, ...headerOf(item) }).getWriter()
      for await (const piece of content ?? (item.kind === 'text' ? [Buffer.from(item.text)] : []))
        await entry.write(piece as Buffer)
      await entry.close()
    }
  } finally {
    controller.finalize()
  }
}

function headerOf(item: GivenItem): Omit<TarHeader, 'name'> {
  switch (item.kind) {
    case 'folder':
      return { type: 'directory', size: 0, mode: 0o755 }
    case 'link':
      return { type: 'symlink', size: 0, linkname: item.target }
    case 'text':
      return { type: 'file', size: Buffer.byteLength(item.text), mode: 0o644 }
    case 'file':
      return { type: 'file', size: item.size, mode: item.mode, mtime: new Date(item.time * 1000) }
  }
}

function itemOf(header: TarHeader, body: ReadableStream<Uint8Array>): FoundItem | undefined {
  const { name, type, size, mode = 0o644, mtime, linkname = '' } = header
  const path = pathOf(name)
  if (!path) return undefined
  if (type === 'directory') return { kind: 'folder', path }
  if (type === 'symlink') return { kind: 'link', path, target: linkname }
  if (type === 'link') return { kind: 'alias', path, of: pathOf(linkname) }
  if (type !== 'file') return undefined
  const copyTo = (file: string): Promise<void> => body.pipeTo(Writable.toWeb(fs.createWriteStream(file)))
  return { kind: 'file', path, size, mode: mode & 0o777, time: Math.floor(Number(mtime ?? 0) / 1000), copyTo }
}

function pathOf(name: string): string {
  return name
    .split('/')
    .filter((part) => part && part !== '.')
    .join('/')
}

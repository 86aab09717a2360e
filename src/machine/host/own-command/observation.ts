import fs from 'node:fs'
import type { Profiler } from 'node:inspector'
import { join } from 'node:path'
import { attempt } from '../../../files/attempt.js'
import { isInside, namesIn } from '../../../files/folder.js'
import { digest } from '../../../files/store.js'
import { plainTextOf } from '../../../files/text.js'

/** What the project's own commands have used of it. */
export interface Usage {
  /** The digest that each file had when it was loaded. */
  readonly files: Readonly<Record<string, string>>
  /** What was found at each path that was looked for. A folder that was listed has a key that ends in `/`. */
  readonly looks?: Readonly<Record<string, string>>
  /** Missing unless it was asked for. A file can have many entries, which add up. */
  readonly coverage?: readonly FileCoverage[]
}

export interface FileCoverage {
  readonly file: string
  readonly functions: readonly Profiler.FunctionCoverage[]
  /** The text that ran, where a loader made it differ from the file. */
  readonly source?: string
}

/** A line that the observer writes. */
export type Note = FileCoverage | Look | { readonly file: string; readonly digest: string; readonly changedAt: number }

/** `file` is a key of `Usage.looks`, and `found` is what `foundAt` would have given. */
export interface Look {
  readonly file: string
  readonly found: string
  readonly changedAt: number
}

export interface ObserverOptions {
  readonly root: string
  readonly withCoverage: boolean
}

/** The digest of a file as it is now. */
export function digestOf(file: string): string {
  return attempt(() => (fs.statSync(file).isFile() ? digest(fs.readFileSync(file)) : undefined)) ?? 'no file'
}

/** What a look at a path finds now. */
export function foundAt(path: string): string {
  if (path.endsWith('/')) return digest(namesIn(path).join('/'))
  return attempt(() => (fs.statSync(path).isDirectory() ? 'folder' : 'file')) ?? 'nothing'
}

/** Whether the commands would find the project as they did. */
export function isCurrent({ files, looks = {} }: Usage): boolean {
  return (
    Object.entries(files).every(([file, digest]) => digestOf(file) === digest) &&
    Object.entries(looks).every(([path, found]) => foundAt(path) === found)
  )
}

export function joinUsages(usages: readonly Usage[]): Usage {
  return {
    files: Object.fromEntries(usages.flatMap(({ files }) => Object.entries(files))),
    looks: Object.fromEntries(usages.flatMap(({ looks = {} }) => Object.entries(looks))),
    coverage: usages.every(({ coverage }) => coverage) ? usages.flatMap(({ coverage }) => coverage!) : undefined,
  }
}

/** Follows the project's own commands through one run. */
export class Observation {
  /** It is empty until `collect`. */
  usage: Usage = { files: {}, coverage: [] }
  private readonly startedAt = Date.now()
  private place?: { readonly folder: string; readonly root: string; readonly runFolders: readonly string[] }
  /** The files of each command, with their digests at the start. */
  private readonly commands = new Map<string, [string, string][]>()

  constructor(private readonly withCoverage: boolean) {}

  /**
   * @param folder a new one, in which the commands can write.
   * @param root the folder whose files count.
   * @param runFolders the run's own, whose files do not count even where they lie in `root`.
   * @returns the flags that make Node report.
   */
  begin(folder: string, root: string, runFolders: readonly string[]): string[] {
    const options: ObserverOptions = { root: fs.realpathSync(root), withCoverage: this.withCoverage }
    this.place = { folder, root: options.root, runFolders: runFolders.filter((each) => !isInside(each, root)) }
    for (const name of ['notes', 'used']) fs.mkdirSync(join(folder, name), { recursive: true })
    fs.writeFileSync(join(folder, 'options.json'), JSON.stringify(options))
    for (const name of ['observer.cjs', 'looks.cjs'])
      fs.writeFileSync(join(folder, name), fs.readFileSync(new URL(name, import.meta.url)))
    return ['--require', join(folder, 'observer.cjs')]
  }

  /** A file for a command to create when it is used. Then `files` count, whatever language it is written in. */
  markerFor(command: string, files: readonly string[]): string {
    const digests = files.map((file): [string, string] => [file, digestOf(file)])
    this.commands.set(command, digests)
    return join(this.place!.folder, 'used', command)
  }

  /** Brings `usage` up to date. This must come before the run's folders are removed. */
  collect(): Usage {
    if (!this.place) return this.usage
    const { folder, root, runFolders } = this.place
    const isOwn = (file: string): boolean => isInside(root, file) && !runFolders.some((each) => isInside(each, file))
    const all = namesIn(join(folder, 'notes')).flatMap((name) => notesIn(join(folder, 'notes', name)))
    const notes = all.filter((note) => isOwn(note.file) && !this.isOfTemporaryFile(note))
    const files = new Map(namesIn(join(folder, 'used')).flatMap((command) => this.commands.get(command) ?? []))
    const loaded = new Map<string, string>()
    const looks = new Map<string, string>()
    for (const note of notes) {
      if ('digest' in note) addTo(loaded, note.file, note.digest)
      if ('found' in note) addTo(looks, note.file, note.found)
    }
    this.usage = {
      files: Object.fromEntries([...files, ...loaded]),
      looks: Object.fromEntries([...looks].filter(([path]) => !loaded.has(path))),
      coverage: this.withCoverage || !loaded.size ? notes.filter((note) => 'functions' in note) : undefined,
    }
    return this.usage
  }

  /** Some programs write a module, load it and remove it. A source that has been deleted is another matter: it is missed. */
  private isOfTemporaryFile(note: Note): boolean {
    if (fs.existsSync(note.file)) return false
    if ('functions' in note) return true
    return note.changedAt >= this.startedAt && !Object.hasOwn(this.usage.files, note.file)
  }
}

/** What two commands have seen differently matches nothing later. */
function addTo(seen: Map<string, string>, path: string, state: string): void {
  seen.set(path, (seen.get(path) ?? state) === state ? state : 'saved during the run')
}

/** A guide can write here too, and a program may be killed in the middle of a line. What is not a note is passed over. */
function notesIn(log: string): Note[] {
  const lines = plainTextOf(log).split('\n')
  const notes = lines.map((line) => attempt(() => JSON.parse(line) as Note | null))
  return notes.filter((note): note is Note => typeof note?.file === 'string')
}

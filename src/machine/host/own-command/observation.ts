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
export type Note = FileCoverage | { readonly file: string; readonly digest: string; readonly changedAt: number }

export interface ObserverOptions {
  readonly root: string
  readonly withCoverage: boolean
}

/** The digest of a file as it is now. */
export function digestOf(file: string): string {
  return attempt(() => (fs.statSync(file).isFile() ? digest(fs.readFileSync(file)) : undefined)) ?? 'no file'
}

export function joinUsages(usages: readonly Usage[]): Usage {
  return {
    files: Object.fromEntries(usages.flatMap(({ files }) => Object.entries(files))),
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
    const observer = join(folder, 'observer.cjs')
    fs.writeFileSync(observer, fs.readFileSync(new URL('./observer.cjs', import.meta.url)))
    return ['--require', observer]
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
    for (const note of notes) {
      if (!('digest' in note)) continue
      const isSteady = (loaded.get(note.file) ?? note.digest) === note.digest
      loaded.set(note.file, isSteady ? note.digest : 'saved during the run')
    }
    this.usage = {
      files: Object.fromEntries([...files, ...loaded]),
      coverage: this.withCoverage || !loaded.size ? notes.filter((note) => 'functions' in note) : undefined,
    }
    return this.usage
  }

  /** Some programs write a module, load it and remove it. A source that has been deleted is another matter: it is missed. */
  private isOfTemporaryFile(note: Note): boolean {
    if (fs.existsSync(note.file)) return false
    if (!('digest' in note)) return true
    return note.changedAt >= this.startedAt && !Object.hasOwn(this.usage.files, note.file)
  }
}

/** A guide can write here too, and a program may be killed in the middle of a line. What is not a note is passed over. */
function notesIn(log: string): Note[] {
  const lines = plainTextOf(log).split('\n')
  const notes = lines.map((line) => attempt(() => JSON.parse(line) as Note | null))
  return notes.filter((note): note is Note => typeof note?.file === 'string')
}

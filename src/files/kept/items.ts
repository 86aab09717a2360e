// What a folder holds, on its way from a machine to the store of caches or back.

interface Named {
  /** Relative to the folder. A folder comes before what is in it. */
  readonly path: string
}

export interface FileFacts {
  readonly kind: 'file'
  readonly mode: number
  readonly size: number
  /** When it was last changed, in whole seconds, since an archive holds no finer time. */
  readonly time: number
}

type NoFile = { readonly kind: 'folder' } | { readonly kind: 'link'; readonly target: string }

/** What the store has. A file's `source` is where its content is. */
export type StoredItem = Named & (NoFile | (FileFacts & { readonly source: string }))

/** What a machine is given. A file that `isShared` may be a hard link to the store's, since nothing writes into it. */
export type GivenItem =
  (StoredItem & { readonly isShared?: boolean }) | (Named & { readonly kind: 'text'; readonly text: string })

/** What a machine has. `copyTo` works until the next item is asked for. An `alias` is a second name for an earlier file. */
export type FoundItem = Named &
  (
    | NoFile
    | (FileFacts & { readonly copyTo: (file: string) => Promise<void> | void })
    | { readonly kind: 'alias'; readonly of: string }
  )

/** The folder that a path is in, which is `''` for one at the top. */
export function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')))
}

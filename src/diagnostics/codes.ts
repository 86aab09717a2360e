/** Why a test failed, as its `meta` tells reporters. */
export type Cause =
  'output' | 'exit' | 'program' | 'file' | 'network' | 'input' | 'time' | 'unreadable' | 'varies' | 'gap'

/** Each kind of diagnostic, with the cause that a test has when it fails of one. Code decides by these, never by text. */
export const CAUSES = {
  // In what an author wrote
  config: 'unreadable',
  'unreadable-file': 'unreadable',
  cue: 'unreadable',
  script: 'unreadable',
  prose: 'unreadable',
  pattern: 'unreadable',
  'shell-syntax': 'unreadable',
  instruction: 'unreadable',
  /** An include that cannot be expanded. */
  include: 'unreadable',
  'block-option': 'unreadable',
  'unreadable-block': 'unreadable',
  /** A block that looks like commands, and that the page's style does not run. */
  'unread-block': 'unreadable',
  /** A glob, a tag or a file that has no effect. */
  unused: 'unreadable',
  'project-rule': 'unreadable',

  // In a run
  'exit-code': 'exit',
  'shell-ended': 'exit',
  'missing-program': 'program',
  'missing-file': 'file',
  network: 'network',
  'needs-input': 'input',
  timeout: 'time',
  flood: 'output',
  /** The host, the sandbox or Docker cannot do what the guide needs. */
  machine: 'program',
  /** The sandbox keeps a file from the guide. */
  confined: 'file',
  fixture: 'file',
  /** The option `build` has failed. */
  build: 'program',
  /** A folder of `caches` could not be lent or saved. */
  cache: 'file',
  /** The run would be quicker with `caches`. */
  slow: 'time',
  'missing-secret': 'input',
  prestep: 'network',
  /** A fault of ours, or one that we did not foresee. */
  'broke-down': 'program',

  // In the goldens, and what is made of them
  mismatch: 'output',
  /** Shown lines are missing after an earlier block was skipped or has failed. */
  gap: 'gap',
  varies: 'varies',
  /** Something to know of output that has just been accepted. */
  recorded: 'output',
  'not-written': 'output',
  'no-snapshot': 'output',
  'damaged-snapshot': 'unreadable',
  'damaged-known-failures': 'unreadable',
  /** A known failure that passes, is gone, or has another cause. */
  'outdated-entry': 'unreadable',
  /** preguide's `gen_out.cue` does not fit the script or the snapshot. */
  recording: 'output',
  'stale-page': 'output',
  orphan: 'file',
  /** A file that rendering would replace or remove, and that may be a person's. */
  'foreign-file': 'file',
  'unwritable-file': 'file',
} as const satisfies Record<string, Cause>

export type Code = keyof typeof CAUSES

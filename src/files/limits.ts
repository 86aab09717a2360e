const MIB = 1024 * 1024

/** Every limit that docs/limits.md states. */
export const LIMITS = {
  outputBytes: 16 * MIB,
  uploadBytes: 16 * MIB,
  fixtureBytes: 256 * MIB,
  fixtureEntries: 50_000,
  sourceBytes: 4 * MIB,
  /** These three are for one page, with all that it includes. */
  includedBytes: 4 * MIB,
  includes: 2000,
  includeNesting: 16,
  recordingBytes: 64 * MIB,
  /** For all that `caches` keeps of one project. */
  cacheBytes: 2048 * MIB,
  cueMilliseconds: 30_000,
  cueNesting: 200,
  prestepMilliseconds: 60_000,
  prestepReplyBytes: MIB,
} as const

export function mebibytes(bytes: number): string {
  return `${bytes / MIB} MiB`
}

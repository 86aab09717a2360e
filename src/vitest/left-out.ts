// Vitest loads the config of every project, but starts only those that --project selects. So a plugin that was made and
// never started shows that the flag may have left guides out. A config that is loaded twice looks the same, which errs on
// the safe side.
const waiting = new Set<symbol>()

/** @returns what to call when the plugin is started. */
export function expectPlugin(): () => void {
  const plugin = Symbol()
  waiting.add(plugin)
  return () => void waiting.delete(plugin)
}

export function isAPluginLeftOut(): boolean {
  return waiting.size > 0
}

import type { Project } from '../../model/project.js'

/** Where the store keeps the value of the script in `dir`. */
export function slotOf(dir: string): string {
  return `script ${dir}`
}

/** Whether some version of the script in `dir` is in the store. */
export function wasEvaluated(dir: string, { store }: Project): boolean {
  return store.has(slotOf(dir))
}

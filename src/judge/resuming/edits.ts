import type { Guide } from '../../model/guide.js'
import { firstDifference, startsWith, stepKeysOf } from './keys.js'

/** Follows where each guide was last edited. */
export class Edits {
  private readonly known = new Map<string, { readonly steps: readonly string[]; readonly editedAt?: number }>()

  /** @param isFreshStart whether earlier edits no longer count. */
  note(guide: Guide, isFreshStart: boolean): void {
    const [steps, before] = [stepKeysOf(guide), this.known.get(guide.id)]
    if (!before || isFreshStart) {
      this.known.set(guide.id, { steps })
      return
    }
    const index = firstDifference(before.steps, steps)
    // Steps that are added at the end are likely to be followed by more.
    const added = steps.length > index ? steps.length : before.editedAt
    this.known.set(guide.id, { steps, editedAt: index < before.steps.length ? index : added })
  }

  /** Whether the guide, as it was last loaded, still starts with these steps. */
  stillStartsWith(guide: Guide, steps: readonly string[]): boolean {
    const known = this.known.get(guide.id)
    return !known || startsWith(known.steps, steps)
  }

  /** How many steps come before the place where the next edit is expected. It is nothing if there has been no edit. */
  placeIn(guide: Guide): number | undefined {
    return this.known.get(guide.id)?.editedAt
  }
}

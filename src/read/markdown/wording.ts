import type { Wording } from '../../model/wording.js'

export const FENCE_WORDING: Wording = {
  giveInput: 'Give it a flag that makes it not ask.',
  raiseTimeout: 'Raise it with timeout=5m after the language.',
  allowExitCode: "add exit=%s after the fence's language",
  changeExitCode: "add exit=%s after the fence's language",
  placeOfOptions: "after the fence's language in line %s",
  comparators: { option: 'compare=%s', name: '%s', separator: ',' },
  unstableLineOrder: 'unordered',
  betweenOptions: ' ',
}

import type { Wording } from '../model/wording.js'

export const FENCE_WORDING: Wording = {
  giveInput:
    "Give it a flag that makes it not ask, or show what is typed after the program's prompt, and list that in prompts.",
  raiseTimeout:
    'If it is a server, add server=PATTERN after the language or in a rule, with words that it prints when it is ready. If it is only slow, add timeout=5m.',
  allowExitCode: "add exit=%s after the fence's language",
  changeExitCode: "add exit=%s after the fence's language",
  optionsGoWith: 'step',
  placeOfOptions: "after the fence's language in line %s",
  comparators: { option: 'compare=%s', name: '%s', separator: ',' },
  unstableLineOrder: 'unordered',
  betweenOptions: ' ',
}

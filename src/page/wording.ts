import type { Wording } from '../model/wording.js'

export const FENCE_WORDING: Wording = {
  giveInput:
    "Give it a flag that makes it not ask, or show what is typed after the program's prompt, and list that in prompts.",
  raiseTimeout:
    'If it is a server, add server=PATTERN after the language, with words that it prints when it is ready, or terminal=server until=PATTERN to give it a terminal. If it is only slow, add timeout=5m.',
  allowExitCode: "add exit=%s after the fence's language",
  changeExitCode: "add exit=%s after the fence's language",
  optionsGoWith: 'step',
  placeOfOptions: "after the fence's language in line %s",
  comparators: { option: 'compare=%s', name: '%s', separator: ',' },
  unstableLineOrder: 'unordered',
  betweenOptions: ' ',
}

/** For an entry that has rules, and so means to leave its pages as they are. */
export const RULE_WORDING: Wording = {
  ...FENCE_WORDING,
  raiseTimeout:
    "If it is a server, give its block a rule with server: /PATTERN/, with words that it prints when it is ready. If it is only slow, give it timeout: '5m'.",
  allowExitCode: 'give its block a rule with exit: [%s]',
  changeExitCode: 'give its block a rule with exit: [%s]',
  placeOfOptions: 'to a rule for the block of line %s',
  comparators: { option: 'compare: [%s]', name: "'%s'", separator: ', ' },
  unstableLineOrder: 'unordered: true',
  betweenOptions: ', ',
}

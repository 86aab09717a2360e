import type { Wording } from '../../model/wording.js'

export const SCRIPT_WORDING: Wording = {
  giveInput: 'Give it Input, or a flag that makes it not ask.',
  raiseTimeout: 'Raise Timeout, or use Until if it is a server.',
  allowExitCode: 'start it with "!"',
  changeExitCode: 'change ExitCode',
  optionsGoWith: 'statement',
  placeOfOptions: 'to the step or statement of line %s',
  comparators: { option: 'Comparators: [%s]', name: '"%s"', separator: ', ' },
  unstableLineOrder: 'UnstableLineOrder: true',
  betweenOptions: ', ',
}

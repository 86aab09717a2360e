/**
 * Remedies, in the terms of the file that the author wrote. The reader of that file supplies them, so that later
 * stages need not know what kind of file it was. `%s` stands for the value that each comment names.
 */
export interface Wording {
  /** For a statement that waits for input. */
  readonly giveInput: string
  /** For a statement that ran out of time. */
  readonly raiseTimeout: string
  /** How to allow an exit code, where only 0 is allowed. */
  readonly allowExitCode: string
  /** How to allow an exit code, where others are listed. */
  readonly changeExitCode: string
  /** Whether options are given to a statement, or only to its whole step. */
  readonly optionsGoWith: 'statement' | 'step'
  /** Where the options of a line go. */
  readonly placeOfOptions: string
  /** The option that sets a list of comparators, and how each name in the list is written. */
  readonly comparators: { readonly option: string; readonly name: string; readonly separator: string }
  readonly unstableLineOrder: string
  readonly betweenOptions: string
}

export function phrase(template: string, value: string | number): string {
  return template.replace('%s', () => String(value))
}

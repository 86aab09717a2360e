// Finds the declarations of a file that start as one of a block does.
import { type Code, type Declaration, leadOf } from '../code/declarations.js'
import { widthOf } from '../code/indentation.js'
import { looseCode, looseForm, type Name, nameAt } from '../code/names.js'
import type { EditedFile } from '../file.js'

export interface Replacing {
  readonly file: EditedFile
  /** Its lines of dots are blank. */
  readonly block: Code
  /** For the index of each line of dots, how far it was indented. */
  readonly dots: ReadonlyMap<number, number>
}

/** A line that may start a declaration. */
export interface Head {
  readonly at: number
  readonly form: string
  readonly name?: Name
}

export function headAt(code: Code, at: number): Head {
  return { at, form: looseCode(code, at), name: nameAt(code, at) }
}

/**
 * The lines that fit best. The first declaration of a block is known to replace something, so for that one it is enough
 * that a statement starts the same. A later statement may be a new one.
 */
export function counterparts(
  { file, block }: Replacing,
  fresh: Declaration,
  among: readonly Head[],
  isFirst: boolean,
): number[] {
  const { form, name } = headAt(block, fresh.head)
  const goesByName = name !== undefined && (isFirst || name.kind !== 'statement')
  let fitting = among.filter((head) => head.form === form || (goesByName && head.name?.text === name.text))
  const prefer = (isBetter: (head: Head) => boolean): void => {
    if (fitting.length > 1 && fitting.some(isBetter)) fitting = fitting.filter(isBetter)
  }
  const decorators = decoratorsOf(block, fresh.head)
  if (decorators) prefer(({ at }) => decoratorsOf(file, at) === decorators)
  // A block of one line that the file has already is more likely meant for another line of that name.
  if (fresh.to > fresh.head + 1 || !isFirst || block.lines.filter(({ code }) => code).length > 1)
    prefer((head) => head.form === form)
  prefer(({ at }) => widthOf(file.lines[at]!.text) === widthOf(block.lines[fresh.head]!.text))
  return fitting.map(({ at }) => at)
}

function decoratorsOf(code: Code, head: number): string {
  return code.lines
    .slice(leadOf(code, head).decorators, head)
    .map(({ text }) => looseForm(text))
    .join('')
}

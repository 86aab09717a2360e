import { linesToAdd } from './dots.js'
import { changed, type EditedFile } from './file.js'

export function append(block: readonly string[], file: EditedFile): string {
  const lines = linesToAdd(block, file).map(({ text }) => text)
  return changed(file, [{ from: file.lines.length, to: file.lines.length, lines }])
}

// The config of a project that cannot import this package. Its default export is the options.
import { spawnSync } from 'node:child_process'
import { pathToFileURL } from 'node:url'
import { fault, messageOf, type Position, startOf, throwAny } from '../diagnostics/diagnostic.js'
import { digest } from '../files/store.js'
import { escapeRegExp, readText } from '../files/text.js'
import { mistakesIn } from '../model/options/check.js'
import type { GuidesOptions } from '../model/options/options.js'
import { isRecord } from '../model/options/shapes.js'
import { placeOfKeys } from './config-place.js'

export async function loadGuidesConfig(file: string): Promise<GuidesOptions> {
  // Node loads an address only once, and watch mode must see each edit.
  const url = `${pathToFileURL(file).href}?${digest(readText(file)).slice(0, 12)}`
  const { default: options } = (await import(url).catch((error: unknown) => {
    const at = placeInStack(error, url, file) ?? placeOfSyntaxError(file) ?? startOf(file)
    const isImport = (error as NodeJS.ErrnoException | undefined)?.code === 'ERR_MODULE_NOT_FOUND'
    const remedy = isImport ? '. It needs no import: write export default { … }, with the options.' : ''
    throw fault('config', at, `cannot load this config: ${messageOf(error)}${remedy}`)
  })) as { default?: unknown }
  if (!isRecord(options))
    throw fault(
      'config',
      startOf(file),
      "this config must export the options, as in: export default { markdown: 'README.md' }",
    )
  throwAny(mistakesIn(options).map(({ path, message }) => ({ code: 'config', at: placeOfKeys(file, path), message })))
  return options
}

function placeInStack(error: unknown, url: string, file: string): Position | undefined {
  const [, line, column] =
    new RegExp(`${escapeRegExp(url)}:(\\d+):(\\d+)`).exec((error as Error | undefined)?.stack ?? '') ?? []
  return line ? { file, line: Number(line), column: Number(column) } : undefined
}

/** Node gives the place of a syntax error only when it prints one: the file and line, the line's text, and a caret. */
function placeOfSyntaxError(file: string): Position | undefined {
  const { stderr } = spawnSync(process.execPath, ['--check', file], { encoding: 'utf8' })
  const [, line, indent = ''] = /^.*:(\d+)\n.*\n([ \t]*)/m.exec(stderr) ?? []
  return line ? { file, line: Number(line), column: indent.length + 1 } : undefined
}

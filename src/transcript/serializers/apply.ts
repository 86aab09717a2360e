// Puts output through any snapshot serializer, with the printer that Vitest itself would give it.
import { format, type NewPlugin, type Plugin } from '@vitest/pretty-format'
import type { Serializer } from '../../model/options/options.js'

/** A string that is handed back to the printer stays bare. One within an object is quoted as usual. */
const BARE_TEXT: NewPlugin = {
  test: (value: unknown) => typeof value === 'string',
  serialize: (text: string, _config, _indentation, depth) => (depth ? `"${text}"` : text),
}

/** The text as the serializer prints it, or unchanged if the serializer does not take it. */
export function serialized(text: string, serializer: Serializer): string {
  if (!serializer.test(text)) return text
  // It is used once, even if its test would also take what it hands back to the printer.
  let asked = 0
  const plugin = serializer as Plugin
  const print =
    'serialize' in plugin ? { serialize: plugin.serialize.bind(plugin) } : { print: plugin.print.bind(plugin) }
  const once = { ...print, test: () => asked++ === 0 }
  return withoutAddedQuotes(format(text, { plugins: [once, BARE_TEXT], printBasicPrototype: false }), text)
}

/** Some serializers quote a string by themselves, as the printer would. Output is shown bare, so that is undone. */
function withoutAddedQuotes(printed: string, text: string): string {
  const count = (within: string, sought: string): number => within.split(sought).length - 1
  const isQuoted = printed.length > 1 && printed.startsWith('"') && printed.endsWith('"')
  if (!isQuoted || count(printed, '"') < count(text, '"') + 2) return printed
  const inner = printed.slice(1, -1)
  return count(inner, '\\"') > count(text, '\\"') ? inner.replaceAll('\\"', '"') : inner
}

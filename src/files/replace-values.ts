/** Replaces each key by its value, the longest first. What has been put in is not looked at again. */
export function replaceValues(text: string, replacements: ReadonlyMap<string, string>): string {
  const present = [...replacements].filter(([value]) => value && text.includes(value))
  present.sort(([a], [b]) => b.length - a.length)
  const replace = (part: string, index: number): string => {
    const next = present[index]
    if (!next) return part
    const [value, replacement] = next
    const between = part.split(value).map((rest) => replace(rest, index + 1))
    return between.join(replacement)
  }
  return replace(text, 0)
}

/** Replaces each key by its value, the longest first. What has been put in is not looked at again. */
export function replaceValues(text: string, replacements: ReadonlyMap<string, string>): string {
  const present = [...replacements].filter(([value]) => value && text.includes(value))
  present.sort(([a], [b]) => b.length - a.length)
  const replace = (part: string, index: number): string => {
    const next = present[index]
    return next
      ? part
          .split(next[0])
          .map((rest) => replace(rest, index + 1))
          .join(next[1])
      : part
  }
  return replace(text, 0)
}

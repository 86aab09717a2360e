export type Delimiters = readonly [open: string, close: string]

/** The remedy for what only looks like a directive, such as a template of Go, Helm or GitHub Actions. */
export function showAsText([open, close]: Delimiters): string {
  const others = open === '{{{' ? '["<%", "%>"]' : '["{{{", "}}}"]'
  const literal = `${open} ${JSON.stringify(open)} ${close}`
  return `If this is text to show, such as another tool's template, set Delims: ${others} in the script and write your directives with those, or write ${literal} for each ${open}.`
}

import { hasWildcard, type Line, type LinePattern } from '../session/lines.js'

/** What has become of a line of the page, or where a line of output is new. A `lost` line cannot be accounted for. */
export type Row =
  | { readonly kind: 'kept'; readonly pattern: LinePattern; readonly line?: Line }
  | { readonly kind: 'changed'; readonly pattern: LinePattern; readonly line: Line }
  | { readonly kind: 'added'; readonly pattern?: undefined; readonly line: Line }
  | { readonly kind: 'gone' | 'lost'; readonly pattern: LinePattern; readonly line?: undefined }

/** The rows for lines that give way to others which are nothing like them: one for each stale line, then the rest. */
export function exchanged(stale: readonly LinePattern[], fresh: readonly Line[]): Row[] {
  const rows = stale.map((pattern, index): Row => {
    const line = fresh[index]
    if (line) return { kind: 'changed', pattern, line }
    // Any of the fresh lines may hold what its wildcard stood for.
    return { kind: hasWildcard(pattern) && fresh.length ? 'lost' : 'gone', pattern }
  })
  return rows.concat(fresh.slice(stale.length).map((line) => ({ kind: 'added', line })))
}

/** The lines of output that the page does not have yet. */
export function freshLinesIn(rows: readonly Row[]): Line[] {
  return rows.flatMap((row) => (row.kind === 'added' || row.kind === 'changed' ? row.line : []))
}

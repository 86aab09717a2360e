// The stored form of a transcript, described in docs/snapshots.md. Every later release must read what this writes.
import { withoutFinalNewline } from '../files/text.js'
import type { Transcript } from './transcript.js'

const MARK = /^\[(?:exit (\d+)|no newline|end|interrupt|before|upload (.*))\]$/s
/** What an editor, Git or Vitest might alter, or a reviewer not see. */
const UNSAFE = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff\p{Surrogate}]/gu

// Output may have millions of lines. These two find the few that are not plain, so that the rest is never split.
const MAY_BE_OURS = /(?<![^\n])([$>\\[][^\n]*)\n/
const MAY_NEED_ESCAPING =
  /(?<![^\n])(?:[$>\\[]|[^\n]*?[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff\ud800-\udfff])[^\n]*/g

const NO_START = 'it does not start with "$ command"'

export class TranscriptSyntaxError extends Error {}

export function writeTranscript(transcript: Transcript): string {
  if (transcript.kind === 'upload') {
    const before = transcript.before === undefined ? [] : ['[before]', ...outputLines(transcript.before)]
    return close([`[upload ${protect(transcript.target, transcript.target.includes('\n'))}]`, ...before])
  }
  return close(
    transcript.exchanges.flatMap(({ command, output, exitCode }) => [
      ...(transcript.kind === 'interrupt'
        ? ['[interrupt]']
        : command.split('\n').map((line, index) => `${index ? '>' : '$'}${line && ' '}${protect(line, false)}`)),
      ...outputLines(output),
      ...(exitCode ? [`[exit ${exitCode}]`] : []),
    ]),
  )
}

export function readTranscript(text: string): Transcript {
  const entries: { command: string; output: string; exitCode: number }[] = []
  let kind: Transcript['kind'] = 'command'
  let target = ''
  for (const [index, line] of `${text.trim()}\n`.split(MAY_BE_OURS).entries()) {
    const entry = entries.at(-1)
    // Every other piece is a run of plain lines.
    if (index % 2 === 0) {
      if (entry) entry.output += line
      else if (line) throw new TranscriptSyntaxError(NO_START)
      continue
    }
    const mark = MARK.exec(line)
    const opensCommand = /^\$( |$)/.test(line)
    if (opensCommand || line === '[interrupt]' || line === '[before]') {
      entries.push({ command: opensCommand ? restore(line.slice(2)) : '', output: '', exitCode: 0 })
      if (line === '[interrupt]') kind = 'interrupt'
    } else if (mark?.[2] !== undefined) [kind, target] = ['upload', restore(mark[2])]
    else if (!entry) throw new TranscriptSyntaxError(NO_START)
    else if (mark?.[1]) entry.exitCode = Number(mark[1])
    else if (line === '[no newline]') entry.output = withoutFinalNewline(entry.output)
    else if (kind === 'command' && !entry.output && /^>( |$)/.test(line)) entry.command += `\n${restore(line.slice(2))}`
    else if (!mark) entry.output += `${restore(line)}\n`
  }
  return kind === 'upload'
    ? { kind, target, ...(entries[0] && { before: entries[0].output }) }
    : { kind, exchanges: entries }
}

/** Pieces of text, each of one or more lines. */
function outputLines(output: string): string[] {
  if (!output) return []
  const text = withoutFinalNewline(output).replace(MAY_NEED_ESCAPING, (line: string, offset: number) =>
    protect(line, /^\$( |$)/.test(line) || (offset === 0 && /^>( |$)/.test(line)) || MARK.test(line)),
  )
  return output.endsWith('\n') ? [text] : [text, '[no newline]']
}

/** Vitest trims a snapshot, so white space at its end needs something after it. */
function close(lines: readonly string[]): string {
  const text = lines.join('\n')
  return text.trimEnd() === text ? text : `${text}\n[end]`
}

/** A line that starts with a backslash is escaped. Any other stands for itself. */
function protect(line: string, always: boolean): string {
  if (!always && !line.startsWith('\\') && line.search(UNSAFE) < 0) return line
  const code = (character: string): string => `\\u{${character.codePointAt(0)!.toString(16)}}`
  return `\\${line.replaceAll('\\', '\\\\').replace(UNSAFE, code).replace(/\n/g, code)}`
}

function restore(line: string): string {
  if (!line.startsWith('\\')) return line
  return line
    .slice(1)
    .replace(/\\\\|\\u\{([0-9a-f]{1,4})\}/g, (_, code?: string) =>
      code ? String.fromCharCode(parseInt(code, 16)) : '\\',
    )
}

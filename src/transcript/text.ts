// The stored form of a transcript, described in docs/snapshots.md. Every later release must read what this writes.
import { linesOf } from '../files/text.js'
import type { Exchange, Transcript } from './transcript.js'

const MARK = /^\[(?:exit (\d+)|no newline|end|interrupt|before|upload (.*))\]$/s
/** What an editor, Git or Vitest might alter, or a reviewer not see. */
const UNSAFE = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff\p{Surrogate}]/gu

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
  const entries: { command: string; lines: string[]; newline: boolean; exitCode: number }[] = []
  let kind: Transcript['kind'] = 'command'
  let target = ''
  for (const line of text.trim().split('\n')) {
    const entry = entries.at(-1)
    const mark = MARK.exec(line)
    const opensCommand = /^\$( |$)/.test(line)
    if (opensCommand || line === '[interrupt]' || line === '[before]') {
      entries.push({ command: opensCommand ? restore(line.slice(2)) : '', lines: [], newline: true, exitCode: 0 })
      if (line === '[interrupt]') kind = 'interrupt'
    } else if (mark?.[2] !== undefined) [kind, target] = ['upload', restore(mark[2])]
    else if (!entry) throw new TranscriptSyntaxError('it does not start with "$ command"')
    else if (mark?.[1]) entry.exitCode = Number(mark[1])
    else if (line === '[no newline]') entry.newline = false
    else if (kind === 'command' && !entry.lines.length && /^>( |$)/.test(line))
      entry.command += `\n${restore(line.slice(2))}`
    else if (!mark) entry.lines.push(restore(line))
  }
  const exchanges = entries.map(({ command, lines, newline, exitCode }): Exchange => ({
    command,
    output: lines.join('\n') + (lines.length && newline ? '\n' : ''),
    exitCode,
  }))
  return kind === 'upload'
    ? { kind, target, ...(exchanges[0] && { before: exchanges[0].output }) }
    : { kind, exchanges }
}

function outputLines(output: string): string[] {
  const lines = linesOf(output).map((line, index) => {
    const looksLikeOurs = /^\$( |$)/.test(line) || (index === 0 && /^>( |$)/.test(line)) || MARK.test(line)
    return protect(line, looksLikeOurs)
  })
  if (output && !output.endsWith('\n')) lines.push('[no newline]')
  return lines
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

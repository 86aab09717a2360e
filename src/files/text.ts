import { isUtf8 } from 'node:buffer'
import fs from 'node:fs'
import { collecting, fault, messageOf, type Position, positionsIn, startOf } from '../diagnostics/diagnostic.js'
import { attempt } from './attempt.js'
import { LIMITS, mebibytes } from './limits.js'

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be'

/** A file's characters as saved, byte-order mark and line ends included, and how to save them again. */
export interface Decoded {
  readonly text: string
  readonly encoding: Encoding
}

const unreadable = (at: Position, message: string): Error => fault('unreadable-file', at, message)

export function readBytes(file: string, limit: number, blame: Position = startOf(file)): Buffer {
  const name = blame.file === file ? 'this file' : file
  let stats: fs.Stats
  try {
    stats = fs.statSync(file)
    if (stats.isFile() && stats.size <= limit) return fs.readFileSync(file)
  } catch (error) {
    const reason = (error as NodeJS.ErrnoException).code === 'ENOENT' ? 'it does not exist' : messageOf(error)
    throw unreadable(blame, `cannot read ${name}: ${reason}. Check the path.`)
  }
  if (!stats.isFile()) throw unreadable(blame, `${name} is not a regular file. Name a file.`)
  throw unreadable(blame, `${name} is over the limit of ${mebibytes(limit)}. Make it smaller, or split it.`)
}

export function decode(bytes: Buffer, file: string): Decoded {
  const encoding = detect(bytes, file)
  try {
    return { text: new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes), encoding }
  } catch {
    const text = new TextDecoder(encoding).decode(bytes)
    const at = positionsIn(file, text)(Math.max(0, text.indexOf('\ufffd')))
    throw unreadable(
      at,
      'the encoding is not UTF-8 or UTF-16: it may be Latin-1 or Windows-1252. Save the file as UTF-8.',
    )
  }
}

export function encode({ text, encoding }: Decoded): Buffer {
  if (encoding === 'utf-8') return Buffer.from(text)
  const bytes = Buffer.from(text, 'utf16le')
  return encoding === 'utf-16le' ? bytes : bytes.swap16()
}

/** The text as a clean editor would have saved it: no byte-order mark, and `\n` for line ends. */
export function clean(text: string): string {
  return text.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n')
}

export function readText(file: string, blame?: Position, limit: number = LIMITS.sourceBytes): string {
  return clean(decode(readBytes(file, limit, blame), file).text)
}

/** As `readText`, for callers that leave it to others to report a file that cannot be read. */
export function readTextOrEmpty(file: string): string {
  return collecting([], () => readText(file)) ?? ''
}

/** What is not a plain file that can be read has no text. A link is not followed. */
export function plainTextOf(file: string): string {
  return attempt(() => (fs.lstatSync(file).isFile() ? fs.readFileSync(file, 'utf8') : '')) ?? ''
}

/** The bytes as text to show, or nothing when they are not text. */
export function textIn(bytes: Buffer): string | undefined {
  if (isUtf8(bytes) && !bytes.includes(0)) return clean(bytes.toString())
  if (bytes.length < 2 || ![0xfffe, 0xfeff].includes(bytes.readUInt16BE())) return undefined
  return clean(new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-16be').decode(bytes))
}

function detect(bytes: Buffer, file: string): Encoding {
  const head = bytes.subarray(0, 4).toString('hex')
  if (/^(fffe0000|0000feff|..000000|000000..)/.test(head))
    throw unreadable(startOf(file), 'the encoding is UTF-32, which is not read. Save the file as UTF-8.')
  // Without a mark, UTF-16 shows in the zero half of its first character.
  if (/^(fffe|..00)/.test(head)) return 'utf-16le'
  return /^(feff|00)/.test(head) ? 'utf-16be' : 'utf-8'
}

/** The lines of a text, where a final newline ends the last line and starts no other. */
export function linesOf(text: string): string[] {
  return text === '' ? [] : withoutFinalNewline(text).split('\n')
}

export function withoutFinalNewline(text: string): string {
  return text.endsWith('\n') ? text.slice(0, -1) : text
}

export function withFinalNewline(text: string): string {
  return text === '' || text.endsWith('\n') ? text : `${text}\n`
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
}

// Knows a page of ours by its text. Some formats leave a mark, and the others are known by a step that they show.
import { parseDocument } from 'yaml'
import { singleLine } from '../../bash/parser.js'
import { attempt } from '../../files/attempt.js'
import { plainTextOf } from '../../files/text.js'
import type { Guide } from '../../model/guide.js'
import type { Format } from '../../model/options/options.js'
import type { PageFormat } from '../../model/options/page-names.js'
import { saysItIsGenerated } from '../../read/rendered-pages.js'
import { exchangesOf, type Transcript } from '../../transcript/transcript.js'
import { blockOf } from '../blocks.js'
import { NOTICE_START } from '../formats/github.js'
import { codeOf, fence, sessionText } from '../formats/markdown.js'

/** What a snapshot tells of one scenario of a guide, in one language. */
export interface RecordedScenario extends Pick<Guide, 'name' | 'scenario' | 'language'> {
  readonly transcripts: readonly Transcript[]
}

/** A page that is about to be written. */
export interface NewPage {
  readonly format: PageFormat
  readonly text: string
  readonly guide: Guide
  /** The guide's transcripts, each list in the order of its steps: as they are now, and as they were before the run. */
  readonly recordings: readonly (readonly (Transcript | undefined)[])[]
  /** Those of before the run, also of steps that have since been changed, renamed or deleted. */
  readonly earlier: readonly Transcript[]
}

type Recogniser = (text: string, recorded: RecordedScenario) => boolean | Promise<boolean>

const RECOGNISERS: Record<Format, Recogniser> = {
  markdown: showsAStep,
  hugo: showsAStep,
  json: isJsonOf,
  log: isLogOf,
  jekyll: isJekyllOf,
  github: (text) => text.startsWith(NOTICE_START),
  html: (text) => hasOurFrame(text) && text.includes('<figure class="step '),
  vitepress: saysItIsGenerated,
  docusaurus: saysItIsGenerated,
  mkdocs: saysItIsGenerated,
}

/** Whether a file was made from a snapshot, whose guide is gone. */
export async function isPageOf(file: string, format: Format, recorded: RecordedScenario): Promise<boolean> {
  return RECOGNISERS[format](textOf(file), recorded)
}

/** Whether a text is what the page was before. Its prose, its steps and even its format may have changed since. */
export async function isEarlierFormOf(text: string, page: NewPage): Promise<boolean> {
  const { format, guide, earlier } = page
  if (hasAMark(text, guide)) return true
  if (format === 'log') return logsAStep(text, page)
  const isUnmarked = format === 'markdown' || format === 'hugo' || format === 'raw'
  return (
    isUnmarked && (hasAFence(text, [...fencesOf(page), ...sessionFences(earlier)]) || hasSameProse(text, page.text))
  )
}

export function isIndex(file: string): boolean {
  const text = textOf(file)
  return hasOurFrame(text) && text.includes('<ul class="guides">')
}

function textOf(file: string): string {
  return plainTextOf(file).replaceAll('\r\n', '\n')
}

export function hasOurFrame(text: string): boolean {
  return text.includes('>All guides</a>') && text.includes('<button type="button" data-theme-switch')
}

function hasAMark(text: string, { name, language }: Guide): boolean {
  // Only preguide's raw pages close blocks that they never open.
  const isRaw = text.includes('</code></pre>') && !text.includes('<pre')
  const isJson = text.startsWith(`{\n  "guide": ${JSON.stringify(name)},\n  "language": `)
  const hasNotice = saysItIsGenerated(text) || text.startsWith(NOTICE_START)
  return hasNotice || isRaw || isJson || hasOurFrame(text) || isNamedForJekyll(text, name, language)
}

/** The prose may hide any step, or cut its output. So one fence that is just as recorded has to do. */
function showsAStep(text: string, { transcripts }: RecordedScenario): boolean {
  return hasAFence(text, sessionFences(transcripts))
}

function sessionFences(transcripts: readonly Transcript[]): string[] {
  return transcripts.flatMap((each) => (each.kind === 'command' ? fence('console', sessionText(each)) : []))
}

/** The steps as the prose shows them, with their output cut as it asks. */
function fencesOf({ guide, recordings }: NewPage): string[] {
  const directives = guide.prose.parts.filter((part) => part.kind === 'step')
  return recordings.flatMap((transcripts) =>
    directives.flatMap((part) => {
      const [step, transcript] = [guide.steps[part.index]!, transcripts[part.index]]
      const code = transcript && attempt(() => codeOf(blockOf(step, transcript, part, new Map()), guide))
      return code ? fence(code.language, code.text) : []
    }),
  )
}

function hasAFence(text: string, fences: readonly string[]): boolean {
  const bare = (lines: string): string =>
    lines
      .replace(/^[ \t>]+|^[-*+] +|^\d+[.)] +/gm, '')
      // Comments and titles are not in a snapshot.
      .replace(/^#.*\n| #.*| \{?title=(?<=```.*).*/gm, '')
  const page = bare(text)
  const isEmpty = (each: string): boolean => /^.*\n\s*`+$/.test(each)
  return fences.map(bare).some((each) => !isEmpty(each) && page.includes(each))
}

/** Every step may have changed. If all the words around them are the guide's, nobody else has written any. */
function hasSameProse(text: string, newText: string): boolean {
  const proseOf = (page: string): string => page.replace(/(`{3,}).*\n[^]*?^[ \t>]*\1$/gm, '```')
  return /\p{L}/u.test(proseOf(text)) && proseOf(text) === proseOf(newText)
}

async function logsAStep(text: string, { recordings, earlier }: NewPage): Promise<boolean> {
  if (!text.startsWith('$ ')) return false
  for (const transcript of [...recordings.flat(), ...earlier]) {
    if (transcript?.kind === 'upload' && text.includes(`$ cat <<EOD > ${transcript.target}\n`)) return true
    for (const { command } of exchangesOf(transcript))
      if (command && text.includes(`$ ${await singleLine(command)}\n`)) return true
  }
  return false
}

function isJsonOf(text: string, { name, scenario, language }: RecordedScenario): boolean {
  const start = JSON.stringify({ guide: name, language, scenario }, null, 2).slice(0, -'\n}'.length)
  return text.startsWith(`${start},\n  "steps": [`)
}

async function isLogOf(text: string, { transcripts }: RecordedScenario): Promise<boolean> {
  const pieces: string[] = []
  for (const transcript of transcripts) {
    if (transcript.kind === 'upload') pieces.push(`$ cat <<EOD > ${transcript.target}\n`)
    for (const { command, output } of exchangesOf(transcript))
      pieces.push((command && `$ ${await singleLine(command)}\n`) + output.replaceAll('\r\n', '\n'))
  }
  return text.startsWith('$ ') && pieces.every((piece) => text.includes(piece))
}

function isJekyllOf(text: string, { name, language }: RecordedScenario): boolean {
  return isNamedForJekyll(text, name, language) && /<pre data-(command-src|upload-path)="/.test(text)
}

function isNamedForJekyll(text: string, name: string, language: string): boolean {
  const frontMatter = parseDocument(/^---\n(.*?\n)---\n/s.exec(text)?.[1] ?? '')
  return frontMatter.get('guide') === name && frontMatter.get('lang') === language
}

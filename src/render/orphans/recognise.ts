// Most formats leave no mark of who wrote a page, and its prose is gone. They are known by what they make of a snapshot.
import { parseDocument } from 'yaml'
import { singleLine } from '../../bash/parser.js'
import { plainTextOf } from '../../files/text.js'
import type { Guide } from '../../model/guide.js'
import type { Format } from '../../model/options/options.js'
import { saysItIsGenerated } from '../../read/rendered-pages.js'
import { exchangesOf, type Transcript } from '../../transcript/transcript.js'
import { NOTICE_START } from '../formats/github.js'
import { fence, sessionText } from '../formats/markdown.js'

/** What a snapshot tells of one scenario of a guide, in one language. */
export interface RecordedScenario extends Pick<Guide, 'name' | 'scenario' | 'language'> {
  readonly transcripts: readonly Transcript[]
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

export async function isPageOf(file: string, format: Format, recorded: RecordedScenario): Promise<boolean> {
  return RECOGNISERS[format](textOf(file), recorded)
}

export function isIndex(file: string): boolean {
  const text = textOf(file)
  return hasOurFrame(text) && text.includes('<ul class="guides">')
}

function textOf(file: string): string {
  return plainTextOf(file).replaceAll('\r\n', '\n')
}

function hasOurFrame(text: string): boolean {
  return text.includes('>All guides</a>') && text.includes('<button type="button" data-theme-switch')
}

/** The prose may hide any step, or cut its output. So one fence that is just as recorded has to do. */
function showsAStep(text: string, { transcripts }: RecordedScenario): boolean {
  const bare = (lines: string): string =>
    lines
      .replace(/^[ \t>]+|^[-*+] +|^\d+[.)] +/gm, '')
      // Comments and titles are not in a snapshot.
      .replace(/^#.*\n| #.*|(?<=```console) \{?title=.*/gm, '')
  const page = bare(text)
  return transcripts.some(
    (transcript) => transcript.kind === 'command' && page.includes(bare(fence('console', sessionText(transcript)))),
  )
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
  const frontMatter = parseDocument(/^---\n(.*?\n)---\n/s.exec(text)?.[1] ?? '')
  const isNamed = frontMatter.get('guide') === name && frontMatter.get('lang') === language
  return isNamed && /<pre data-(command-src|upload-path)="/.test(text)
}

import { basename, join } from 'node:path'
import { readText } from '../../files/text.js'
import { report } from '../../files/report.js'
import { writeAtomically } from '../../files/write.js'
import type { Guide } from '../../model/guide.js'
import { endOfMatch } from '../../model/pattern.js'
import { runnerFor, generate } from '../../preguide/gen-guide.js'
import type { GenFlags } from '../../preguide/flags.js'
import { type GuideSource, sourceIn, sourcesIn } from '../../read/discover.js'
import { loadGuides, loadGuidesOrNone } from '../../read/load.js'
import { printStructures } from '../../render/output-package.js'
import { UsageError } from '../command.js'
import { forAll } from '../select.js'
import { readGenFlags } from './gen-flags.js'

export const help = `Usage: vitest-guides [-debug] gen [flags] [guide folders…]

preguide's command. It runs guides, and writes their pages, logs and out/gen_out.cue. A flag takes one dash or two.

  -dir DIR           the folder of guides, when none is named (default: .)
  -out DIR           the folder for the pages (default: each guide's own)
  -mode MODE         jekyll (default), github, or raw: real values, and the output package on standard output
  -run PATTERN       only guides whose names match                      PREGUIDE_RUN
  -skipcache         run even what is unchanged                         PREGUIDE_SKIP_CACHE (true, or a pattern)
  -config FILE       prestep config in CUE; repeatable                  PREGUIDE_CONFIG (separated by :)
  -image NAME        use this image in place of the guides' own         PREGUIDE_IMAGE_OVERRIDE
  -pull missing      pull an image that is absent                       PREGUIDE_PULL_IMAGE
  -runargs T=ARGS    docker run arguments for terminal T; repeatable
  -t NAME[=VALUE]    a CUE tag; repeatable. Only a bare NAME selects @if(NAME) files
  -parallel N        guides at once (default: twice the cores)
  -package NAME      the package of gen_guide_structures.cue (default: the folder's name)
  -debugcache        write the inputs of each cache key to a file
  -debug             say which guides run and which are cached          PREGUIDE_DEBUG

PREGUIDE_PROGRESS=true streams output as it comes.`

export async function run(args: string[]): Promise<void> {
  const flags = await readGenFlags(args)
  const { project, dir, run: pattern } = flags
  const sources = sourcesOf(flags)
  const selected = sources.filter(({ name }) => !pattern || endOfMatch(pattern, name) !== undefined)
  const loaded = new Map<GuideSource, Guide[]>()
  await forAll(selected, async (source) => loaded.set(source, await loadGuides(source, project)))

  const terminals = [...loaded.values()].flat().flatMap((guide) => guide.terminals.map(({ name }) => name))
  const unknown = flags.terminals.find((name) => !terminals.includes(name))
  if (unknown) throw new UsageError(`bad argument passed to -runargs: no guide has a terminal "${unknown}".`)

  const runner = runnerFor(flags)
  await forAll([...loaded.values()], (guides) => generate(guides, flags, runner), flags.parallel)
  const unkept = runner.notices.filter(({ code }) => code === 'cache')
  if (unkept.length) process.stderr.write(`${report(unkept, process.cwd())}\n`)
  if (!dir || !sources.length) return

  // The file describes every guide, so -run does not shorten it. It is left alone while another guide is broken.
  const all: (Guide | undefined)[] = []
  for (const source of sources) all.push((loaded.get(source) ?? (await loadGuidesOrNone(source, project)))[0])
  const packageName =
    flags.packageName ??
    basename(dir)
      .replace(/\W/g, '_')
      .replace(/^(?![A-Za-z])/, 'guides_')
  if (all.every((guide) => guide !== undefined))
    writeAtomically(join(dir, 'gen_guide_structures.cue'), printStructures(all, packageName))
}

function sourcesOf({ dir, folders }: GenFlags): GuideSource[] {
  // A folder of guides may be a whole module, where CUE files with no prose are a library.
  if (dir)
    return sourcesIn(dir).filter(
      ({ prose, scripts }) => prose.length || scripts.some((path) => /^Steps\b/m.test(readText(path))),
    )
  return [...new Set(folders)].map((folder) => {
    const source = sourceIn(folder)
    if (!source) throw new UsageError(`${folder} holds no guide. For a folder of guides, use -dir.`)
    return source
  })
}

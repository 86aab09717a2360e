import fs from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { namesIn } from '../../files/folder.js'
import { discover } from '../../read/discover.js'
import { readArguments, say, UsageError } from '../command.js'
import { configIn, findProject, FOLDER_FLAGS, FOLDER_HELP } from '../config.js'
import { repositoryOf, WORKFLOW, workflowFor } from '../workflow.js'

export const help = `Usage: vitest-guides init [name] [--ci]

Adds a first guide, called hello unless you name it, and a Vitest config if there is none. Nothing is overwritten.

  --ci              add a GitHub Actions workflow. If the project has guides, and you name none, add only that
${FOLDER_HELP}`

const IMPORT = "import { guides } from 'vitest-guides'"

const SCRIPT = `Steps: write: {
	Target: "greeting.txt"
	Source: "Hello, reader!"
}

Steps: read: Stmts: "cat greeting.txt"
`

const PROSE = `# A first guide

Save this as \`greeting.txt\`:

{{ step "write" }}

Then read it back:

{{ step "read" }}
`

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = readArguments(args, { ...FOLDER_FLAGS, ci: { type: 'boolean' } })
  const { ci, ...folders } = values
  const [name = 'hello', extra] = positionals
  if (extra !== undefined || !/^(?!testdata$|node_modules$|cue\.mod$)[^._/\\][^/\\]*$/.test(name))
    throw new UsageError('init takes one name, which must suit a folder and not start with "." or "_".')
  const project = await findProject(folders)
  const { root, dir } = project
  const shown = (path: string): string => relative(process.cwd(), path)
  const create = (path: string, text: string): void => {
    fs.mkdirSync(dirname(path), { recursive: true })
    fs.writeFileSync(path, text, { flag: 'wx' })
    say(`Created ${shown(path)}`)
  }

  if (ci) {
    const workflow = join(repositoryOf(root), WORKFLOW)
    if (fs.lstatSync(workflow, { throwIfNoEntry: false })) say(`${shown(workflow)} exists, and is left as it is.`)
    else create(workflow, workflowFor(project))
    if (!positionals.length && (await discover(project)).length) return
  }

  const folder = join(dir, name)
  if (namesIn(folder).length) say(`${shown(folder)} exists, and is left as it is.`)
  else {
    create(join(folder, 'guide.cue'), SCRIPT)
    create(join(folder, 'en.md'), PROSE)
  }

  const plugins = `plugins: [guides(${Object.keys(folders).length ? JSON.stringify(folders) : ''})]`
  const config = configIn(root)
  if (!config)
    create(
      join(root, 'vitest.config.mts'),
      `import { defineConfig } from 'vitest/config'\n${IMPORT}\n\nexport default defineConfig({ ${plugins} })\n`,
    )
  else if (!fs.readFileSync(config, 'utf8').includes('vitest-guides'))
    say(`\nAdd these two lines to ${shown(config)}:\n\n  ${IMPORT}\n  ${plugins},`)
  say('\nRun the guide, and record its output, with: npx vitest run')
}

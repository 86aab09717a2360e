import fs from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { namesIn } from '../../files/folder.js'
import { readArguments, say, UsageError } from '../command.js'
import { configIn, findProject, FOLDER_FLAGS, FOLDER_HELP } from '../config.js'

export const help = `Usage: vitest-guides init [name]

Adds a first guide, called hello unless you name it, and a Vitest config if there is none. Nothing is overwritten.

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
  const { values, positionals } = readArguments(args, FOLDER_FLAGS)
  const [name = 'hello', extra] = positionals
  if (extra !== undefined || !/^(?!testdata$|node_modules$|cue\.mod$)[^._/\\][^/\\]*$/.test(name))
    throw new UsageError('init takes one name, which must suit a folder and not start with "." or "_".')
  const { root, dir } = await findProject(values)
  const shown = (path: string): string => relative(process.cwd(), path)
  const create = (path: string, text: string): void => {
    fs.mkdirSync(dirname(path), { recursive: true })
    fs.writeFileSync(path, text, { flag: 'wx' })
    say(`Created ${shown(path)}`)
  }

  const folder = join(dir, name)
  if (namesIn(folder).length) say(`${shown(folder)} exists, and is left as it is.`)
  else {
    create(join(folder, 'guide.cue'), SCRIPT)
    create(join(folder, 'en.md'), PROSE)
  }

  const plugins = `plugins: [guides(${Object.keys(values).length ? JSON.stringify(values) : ''})]`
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

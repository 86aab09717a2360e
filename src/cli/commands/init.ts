import fs from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { namesIn, repositoryOf } from '../../files/folder.js'
import { GUIDES_CONFIG, isGuidesConfig } from '../../model/project.js'
import { discover } from '../../read/discover.js'
import { readArguments, say, UsageError } from '../command.js'
import { canImportUs, commandsFor, configIn, findProject, FOLDER_FLAGS, FOLDER_HELP, isForGuides } from '../config.js'
import { folderThatListsUs } from '../workflow/packages.js'
import { WORKFLOW, workflowFor } from '../workflow/workflow.js'

export const help = `Usage: vitest-guides init [name] [--ci [--pull-request]]

Adds a first guide, called hello unless you name it, and a config if there is none. Nothing is overwritten.

  --ci              add a GitHub Actions workflow. If the project has guides, and you name none, add only that
  --pull-request    have the workflow's weekly run open a pull request with what -u writes
${FOLDER_HELP}`

const FLAGS = { ...FOLDER_FLAGS, ci: { type: 'boolean' }, 'pull-request': { type: 'boolean' } } as const

const IMPORT = "import { guides } from 'vitest-guides'"

const ALLOW = 'On GitHub, under Settings > Actions > General, allow GitHub Actions to create pull requests.'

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
  const { values, positionals } = readArguments(args, FLAGS)
  const { ci, 'pull-request': opensPullRequest = false, ...folders } = values
  if (opensPullRequest && !ci) throw new UsageError('--pull-request is about the workflow, so it needs --ci.')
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

  const top = repositoryOf(root)
  const config = configIn(root)
  const isConfigured = isForGuides(config)
  // A package that is listed may be yet to be installed.
  const isDependency = canImportUs(root) || folderThatListsUs(root, top) !== undefined
  const hasGuidesConfig = isConfigured ? isGuidesConfig(config) : !isDependency

  if (ci) {
    const workflow = join(top, WORKFLOW)
    if (fs.lstatSync(workflow, { throwIfNoEntry: false }))
      say(`${shown(workflow)} exists, and is left as it is. To get a new one, remove it.`)
    else {
      const { text, warning } = workflowFor(project, { hasGuidesConfig, opensPullRequest })
      create(workflow, text)
      if (opensPullRequest) say(ALLOW)
      if (warning) console.error(`Warning: ${warning}`)
    }
    if (!positionals.length && (await discover(project)).length) return
  }

  const folder = join(dir, name)
  if (namesIn(folder).length) say(`${shown(folder)} exists, and is left as it is.`)
  else {
    create(join(folder, 'guide.cue'), SCRIPT)
    create(join(folder, 'en.md'), PROSE)
  }

  const fields = Object.entries({ ...folders, caches: true }).map(([key, value]) => `${key}: ${JSON.stringify(value)}`)
  const options = `{ ${fields.join(', ')} }`
  const plugins = `plugins: [guides(${options})]`
  if (!isConfigured) {
    if (hasGuidesConfig) create(join(root, GUIDES_CONFIG), `export default ${options}\n`)
    else if (config) say(`\nAdd these two lines to ${shown(config)}:\n\n  ${IMPORT}\n  ${plugins},`)
    else
      create(
        join(root, 'vitest.config.mts'),
        `import { defineConfig } from 'vitest/config'\n${IMPORT}\n\nexport default defineConfig({ ${plugins} })\n`,
      )
  }
  say(`\nRun the guide, and record its output, with: ${hasGuidesConfig ? commandsFor(root).run : 'npx vitest run'}`)
}

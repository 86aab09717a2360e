import type { Plugin, ViteUserConfig } from 'vitest/config'
import type { VitestPluginContext } from 'vitest/node'
import { checkOptions } from '../model/options/check.js'
import type { GuidesOptions } from '../model/options/options.js'
import { resolveProject } from '../model/project.js'
import { expectPlugin } from './left-out.js'
import { PLUGIN_NAME, PROJECT_NAME } from './names.js'
import { standInForGuides } from './project-names.js'

/** The folder of guides of each plugin. */
const dirsByConfig = new WeakMap<object, string[]>()

/** The Vitest plugin that makes every step of every guide a test. */
export function guides(options: GuidesOptions = {}): Plugin {
  checkOptions(options)
  return guidesFrom(options)
}

/** @param optionsFile where the options are written, if that is not the Vitest config. */
export function guidesFrom(options: GuidesOptions, optionsFile?: string): Plugin {
  const onStart = expectPlugin()
  let selectedName: string | undefined
  // Vitest waits for this hook, though its type does not say so.
  const configureVitest = async (context: VitestPluginContext): Promise<void> => {
    onStart()
    // Every plugin's hook gets this far before any goes on.
    const dirs = dirsByConfig.get(context.vitest.config) ?? []
    dirsByConfig.set(context.vitest.config, dirs)
    const configFile = optionsFile ?? context.project.vite.config.configFile ?? context.vitest.vite.config.configFile
    const project = { ...resolveProject(context.project.config.root, options, configFile), otherDirs: dirs }
    dirs.push(project.dir)
    const { takeHeadStart } = await import('./head-start.js')
    const spare = await takeHeadStart(project, context.vitest.config.watch)
    const { injectGuides } = await import('./inject.js')
    await injectGuides(context, project, { selectedName, spare })
  }
  let isHandedOn = false
  const plugin = {
    name: PLUGIN_NAME,
    // The vitest-guides command reads the options from here.
    api: { options },
    enforce: 'pre',
    config(config: ViteUserConfig): void {
      const { test } = config
      if (isHandedOn) return
      if (!test?.projects) {
        selectedName ??= standInForGuides(config)
        return
      }
      // A config that lists projects is no project itself, and its hook is not called.
      isHandedOn = true
      const { retry, bail } = test
      const plugins = [{ name: `${PLUGIN_NAME}:project`, configureVitest }]
      const own = { extends: false, plugins, test: { name: PROJECT_NAME, include: [], retry, bail } }
      selectedName = standInForGuides(own)
      test.projects = [...test.projects, own as never]
    },
    configureVitest: (context: VitestPluginContext) => (isHandedOn ? undefined : configureVitest(context)),
  }
  return plugin as Plugin
}

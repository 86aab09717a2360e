import type { Plugin, ViteUserConfig } from 'vitest/config'
import type { VitestPluginContext } from 'vitest/node'
import type { GuidesOptions } from '../model/options.js'
import { checkOptions } from '../model/project.js'
import { expectPlugin } from './left-out.js'
import { PLUGIN_NAME, PROJECT_NAME } from './names.js'

/** The Vitest plugin that makes every step of every guide a test. */
export function guides(options: GuidesOptions = {}): Plugin {
  checkOptions(options)
  const onStart = expectPlugin()
  // Vitest waits for this hook, though its type does not say so.
  const configureVitest = async (context: VitestPluginContext): Promise<void> => {
    onStart()
    await (await import('./inject.js')).injectGuides(context, options)
  }
  let isHandedOn = false
  const plugin = {
    name: PLUGIN_NAME,
    // The vitest-guides command reads the options from here.
    api: { options },
    // A config that lists projects is no project itself, and its hook is not called.
    config({ test }: ViteUserConfig): void {
      if (!test?.projects || isHandedOn) return
      isHandedOn = true
      const { retry, bail } = test
      const plugins = [{ name: `${PLUGIN_NAME}:project`, configureVitest }]
      const own = { extends: false, plugins, test: { name: PROJECT_NAME, include: [], retry, bail } }
      test.projects = [...test.projects, own as never]
    },
    configureVitest: (context: VitestPluginContext) => (isHandedOn ? undefined : configureVitest(context)),
  }
  return plugin as Plugin
}

import type { Plugin } from 'vitest/config'
import type { VitestPluginContext } from 'vitest/node'
import type { GuidesOptions } from '../guide/options.js'
import { checkOptions } from '../guide/project.js'

export const PLUGIN_NAME = 'vitest-guides'

/** The Vitest plugin that makes every step of every guide a test. */
export function guides(options: GuidesOptions = {}): Plugin {
  checkOptions(options)
  const plugin = {
    name: PLUGIN_NAME,
    // The vitest-guides command reads the options from here.
    api: { options },
    // Vitest waits for this hook, though its type does not say so.
    configureVitest: async (context: VitestPluginContext) =>
      (await import('./inject.js')).injectGuides(context, options),
  }
  return plugin as Plugin
}

import { join } from 'node:path'
import type { Plugin } from 'vitest/config'
import { testsOf } from '../judge/tests.js'
import type { Project } from '../model/project.js'
import { loadGuidesOrNone } from '../read/load.js'
import { DECLARE } from './requests.js'
import type { Catalogue } from './watching/catalogue.js'

/** Makes each prose file a test module. What runs holds nothing of the guide, so none of its text can become code. */
export function testModules(catalogue: Catalogue, project: Project, isRunning: () => boolean): Plugin {
  return {
    name: 'vitest-guides:modules',
    enforce: 'pre',
    // Vite would follow a link, and the file is known by the name under which it was found.
    resolveId: (id) => [id, join(project.root, id)].find((file) => catalogue.has(file)),
    async load(file) {
      if (!catalogue.has(file)) return undefined
      const outline = isRunning() ? '' : await outlineOf(file, catalogue, project)
      return {
        code: `await globalThis[Symbol.for('${DECLARE}')](${JSON.stringify(file)})\n${outline}`,
        map: { version: 3, sources: [file], sourcesContent: [''], names: [], mappings: 'AAAA' },
      }
    },
  }
}

/** A function that is never called. `vitest list` finds tests by parsing a module, and finds them here. */
async function outlineOf(file: string, catalogue: Catalogue, project: Project): Promise<string> {
  const source = catalogue.sourceOf(file)
  const call = (callee: string, name: string, body = ''): string =>
    `${callee}(${JSON.stringify(name)}, () => {\n${body}})\n`
  const suites = (await loadGuidesOrNone(source, project, { only: file })).map((guide) => {
    const tests = testsOf(guide, project)
      .map(({ name }) => call('test', name))
      .join('')
    return guide.scenario === null ? tests : call('describe', guide.scenario, tests)
  })
  return `function outline() {\n${call('describe', source.name, suites.join(''))}}`
}

// Joins the package's modules into a few, since Node takes longer to load them than to run a short guide.
// The modules stay in dist/ for the tests, and are left out of the package.
import fs from 'node:fs'
import { dirname, isAbsolute, join, relative, resolve } from 'node:path'
import { build } from 'rolldown'
import { licencesOf } from './licences.mjs'

/**
 * The modules that are loaded by their path, each of which is replaced by its bundle. Those of one program share their
 * code and its state, in a folder of `chunks/`. Programs share nothing, or each would load many small pieces.
 */
const PROGRAMS = {
  plugin: ['index', 'cli/vitest-config'],
  worker: ['vitest/worker/worker', 'vitest/worker/snapshot-environment', 'vitest/worker/matcher'],
  command: ['cli/main'],
  serializers: ['transcript/serializers/index'],
  evaluator: ['cue/evaluator/evaluator-process', 'cue/evaluator/evaluator-thread'],
  janitor: ['machine/janitor'],
  agent: ['machine/sandbox/agent/main'],
}
/** Each guide in a sandbox starts the agent, and Node starts CommonJS sooner. The sandbox gives it the ending for that. */
const FORMATS = { agent: { format: 'cjs', dynamicImportInCjs: false } }
/** The packages of many modules that a usual run needs. Users do not install them. */
const BUNDLED_PACKAGES = /^(ajv|diff|markdown-it|unbash)(\/|$)/
/** What runs in a browser is served as it is, and the Docker client is a bundle already. */
const KEPT_APART = /^(preview\/browser\/|render\/formats\/html\/controls\.js|machine\/docker\/connection\/client\.js)/

const DIST = resolve('dist')
const OWN_PLACE = 'OWN_PLACE'

/** A module finds files from where it stood, so its `import.meta.url` must stay what it was. */
const keepPlaces = {
  name: 'keep-places',
  transform: (code, id) => code.replaceAll('import.meta.url', `${OWN_PLACE}(${JSON.stringify(relative(DIST, id))})`),
  renderChunk: (code, { fileName }) =>
    code.replace(new RegExp(`${OWN_PLACE}\\("(.+?)"\\)`, 'g'), (_, module) => {
      const path = relative(join(DIST, fileName, '..'), join(DIST, module))
      // A module in the chunk may have a `URL` of its own.
      return `new globalThis.URL(${JSON.stringify(path)}, import.meta.url).href`
    }),
}

/** Rolldown would work out the way to a file that is kept apart from the entry, and not from the chunk. */
const reachKeptApart = {
  name: 'reach-kept-apart',
  renderChunk: (code, { fileName, imports, dynamicImports }) =>
    [...imports, ...dynamicImports]
      .filter(isAbsolute)
      .reduce(
        (text, file) =>
          text.replaceAll(JSON.stringify(file), JSON.stringify(`./${relative(join(DIST, fileName, '..'), file)}`)),
        code,
      ),
}

function staysOutside(name, importer, isResolved) {
  if (isResolved) return KEPT_APART.test(relative(DIST, name))
  const isPackage = !name.startsWith('.') && !isAbsolute(name)
  return isPackage && importer.startsWith(DIST) && !BUNDLED_PACKAGES.test(name)
}

/** @returns the files to write, and the modules that went into them. */
async function bundlesOf([program, entries]) {
  const modules = []
  const { output } = await build({
    input: Object.fromEntries(entries.map((name) => [name, join(DIST, `${name}.js`)])),
    platform: 'node',
    external: staysOutside,
    makeAbsoluteExternalsRelative: false,
    plugins: [keepPlaces, reachKeptApart, { name: 'list', moduleParsed: ({ id }) => void modules.push(id) }],
    output: { dir: DIST, chunkFileNames: `chunks/${program}/[name].js`, comments: false, ...FORMATS[program] },
    write: false,
  })
  return { output, modules }
}

export async function bundle() {
  const own = fs.readdirSync(DIST, { recursive: true }).filter((name) => name.endsWith('.js') && !KEPT_APART.test(name))
  const results = await Promise.all(Object.entries(PROGRAMS).map(bundlesOf))
  const bundled = results.flatMap(({ modules }) => modules)
  const hasCode = (file) =>
    fs
      .readFileSync(file, 'utf8')
      .replace(/^(\/\/.*|export \{\};)$/gm, '')
      .trim() !== ''
  const missed = own.filter((name) => !bundled.includes(join(DIST, name)) && hasCode(join(DIST, name)))
  if (missed.length) throw new Error(`Nothing imports ${missed.join(', ')}. Add it to PROGRAMS, or remove it.`)

  const files = new Map(results.flatMap(({ output }) => output.map(({ fileName, code }) => [fileName, code])))
  const leftOut = own.filter((name) => !files.has(name))
  files.set('.npmignore', leftOut.map((name) => `/${name}\n`).join(''))
  files.set('chunks/LICENSE.txt', licencesOf(bundled))
  for (const [name, text] of files) {
    fs.mkdirSync(dirname(join(DIST, name)), { recursive: true })
    fs.writeFileSync(join(DIST, name), text)
  }
}

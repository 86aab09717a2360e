import { IMAGE } from './docker.mjs'
import { shown, sideBySide, time } from './measure.mjs'
import { folderOf, guideFiles, projectOf, times } from './project.mjs'

const [FEW, MANY] = [100, 3100]
const PER_STEP = 100
const COMMANDS = { builtin: 'echo', program: '/bin/echo' }

/** Bare bash runs the same statements as a script, on the same machine and in the same locale. */
const MACHINES = {
  'on the host': { bare: (script) => `LANG=C.UTF-8 bash ${script}` },
  'in Docker': { image: IMAGE, bare: (script) => `docker run --rm ${IMAGE} bash -c "$(cat ${script})"` },
}

/** The slope between a short guide and a long one, so that the time to start does not count. */
async function slopes(command, { image, bare }) {
  const steps = (count) => times(count / PER_STEP, () => times(PER_STEP, (index) => `${command} ${index}`).join('\n'))
  const folder = folderOf({ few: steps(FEW).join('\n'), many: steps(MANY).join('\n') })
  const projectFor = (count) => projectOf([guideFiles('long', steps(count), image)], { cache: 'never' })
  const took = await sideBySide({
    few: (await projectFor(FEW)).run,
    many: (await projectFor(MANY)).run,
    bashFew: () => time('sh', ['-c', bare('few')], folder),
    bashMany: () => time('sh', ['-c', bare('many')], folder),
  })
  return [took.many - took.few, took.bashMany - took.bashFew].map((each) => each / (MANY - FEW))
}

export async function measure() {
  const rows = []
  for (const [kind, command] of Object.entries(COMMANDS))
    for (const [where, machine] of Object.entries(MACHINES)) {
      const [ours, bash] = await slopes(command, machine)
      rows.push({
        work: `each further statement ${where}, a ${kind}`,
        target: '1 ms over bare bash',
        result: shown(ours - bash),
        isMet: ours - bash <= 1,
        from: `${shown(ours)} against ${shown(bash)}`,
      })
    }
  return rows
}

import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { onTestFinished, vi } from 'vitest'

export const CHECKOUT = join(import.meta.dirname, '../..')

/** A temporary folder that goes when the test ends. */
export class Folder {
  root = fs.mkdtempSync(join(fs.realpathSync(tmpdir()), 'guides-test-'))

  constructor(files = {}) {
    onTestFinished(() => fs.rmSync(this.root, { recursive: true, force: true, maxRetries: 5 }))
    this.write(files)
  }

  path(name) {
    return join(this.root, name)
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(dirname(this.path(name)), { recursive: true })
      fs.writeFileSync(this.path(name), content)
    }
  }

  edit(name, from, to) {
    const text = this.read(name)
    if (!text.includes(from)) throw new Error(`${name} does not hold ${from}`)
    this.write({ [name]: text.replace(from, () => to) })
  }

  read(name, encoding = 'utf8') {
    return fs.readFileSync(this.path(name), encoding)
  }

  changedAt(name) {
    return fs.statSync(this.path(name)).ctimeMs
  }

  has(name) {
    return fs.existsSync(this.path(name))
  }

  list(name) {
    return this.has(name) ? fs.readdirSync(this.path(name)).sort() : []
  }

  remove(name) {
    fs.rmSync(this.path(name), { recursive: true })
  }
}

/** The files of a guide. A script given as data is written as JSON, which is CUE, with prose that shows its steps. */
export function guide(name, script, prose) {
  const shown = Object.entries(script.Steps ?? {}).filter(([, step]) => !step.InformationOnly)
  return {
    [`guides/${name}/guide.cue`]: typeof script === 'string' ? script : JSON.stringify(script, null, 1).slice(2, -1),
    [`guides/${name}/en.md`]: prose ?? shown.map(([step]) => `{{ step ${JSON.stringify(step)} }}\n`).join('\n'),
  }
}

/** A script with one command step for each entry. */
export function steps(entries) {
  return { Steps: Object.fromEntries(Object.entries(entries).map(([name, Stmts]) => [name, { Stmts }])) }
}

/** Waits until an assertion holds. The limit only ends a hang. */
export function eventually(assertion) {
  return vi.waitFor(assertion, { timeout: 60_000, interval: 25 })
}

export function isAlive(pid) {
  try {
    return !/^\d+ \(.*\) Z/.test(fs.readFileSync(`/proc/${Number(pid)}/stat`, 'utf8'))
  } catch {
    return false
  }
}

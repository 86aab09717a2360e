import { spawn } from 'node:child_process'
import { GUIDES_AT_ONCE } from '../../dist/vitest/running/schedule.js'

const ROUNDS = Number(process.env.ROUNDS ?? 3)
const { HOME, PATH, DOCKER_HOST } = process.env

/** What every measured program sees. CI is left out, since it would change how Vitest behaves. */
export const ENV = { HOME, PATH, DOCKER_HOST, NO_COLOR: '1' }

/** The milliseconds that a command takes. One that fails has measured nothing, and ends the benchmark. */
export function time(command, args, cwd, env) {
  return new Promise((resolve, reject) => {
    const started = performance.now()
    const child = spawn(command, args, { cwd, env: { ...ENV, ...env }, stdio: ['ignore', 'pipe', 'pipe'] })
    let output = ''
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (data) => (output = (output + data).slice(-4000)))
    child.on('error', reject).on('close', (status) => {
      if (status === 0) resolve(performance.now() - started)
      else reject(new Error(`${command} ${args.join(' ')} ended with ${status}:\n${output}`))
    })
  })
}

/** Shares files among as many processes as we run guides at once. Each starts once, as Vitest does. */
export async function timeInLanes(command, args, files, cwd, env) {
  const lanes = Array.from({ length: GUIDES_AT_ONCE }, (_, lane) =>
    files.filter((_, at) => at % GUIDES_AT_ONCE === lane),
  )
  const started = performance.now()
  await Promise.all(lanes.filter((own) => own.length).map((own) => time(command, [...args, ...own], cwd, env)))
  return performance.now() - started
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1]
}

/** The median of each trial. They take turns, so that a slow spell of the machine falls on all alike. */
export async function sideBySide(trials, rounds = ROUNDS) {
  const results = Object.fromEntries(Object.keys(trials).map((name) => [name, []]))
  for (let round = 0; round < rounds; round++)
    for (const [name, trial] of Object.entries(trials)) results[name].push(await trial())
  return Object.fromEntries(Object.entries(results).map(([name, values]) => [name, median(values)]))
}

export function shown(milliseconds) {
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(2)} s`
  return `${milliseconds.toFixed(Math.abs(milliseconds) < 10 ? 2 : 0)} ms`
}

export function ratio(ours, theirs, name) {
  return `${(ours / theirs).toFixed(2)} × ${name}`
}

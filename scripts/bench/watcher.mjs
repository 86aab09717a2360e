import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { ENV } from './measure.mjs'
import { VITEST } from './project.mjs'

/**
 * Runs `work` beside a Vitest that watches `root`, once its first run has passed.
 * @param work gets a function that makes an edit, and gives the milliseconds until Vitest has passed it.
 */
export async function watching(root, args, work) {
  const child = spawn(process.execPath, [VITEST, '--watch', ...args], { cwd: root, env: ENV })
  const closed = once(child, 'close')
  let output = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (output += data))

  async function timeOf(edit) {
    output = ''
    const started = performance.now()
    edit()
    while (!output.includes('Waiting for file changes')) {
      await Promise.race([once(child.stdout, 'data'), closed])
      if (output.includes('Tests failed') || child.exitCode !== null) throw new Error(output)
    }
    return performance.now() - started
  }

  try {
    await timeOf(() => {})
    return await work(timeOf)
  } finally {
    child.kill()
    await closed
  }
}

// The evaluator's own process. It passes each text to a thread, and so stays free to end when its parent does.
import { Worker } from 'node:worker_threads'

function end(): void {
  process.kill(process.pid, 'SIGKILL')
}

const thread = new Worker(new URL('./evaluator-thread.js', import.meta.url), { execArgv: [] })

process.on('message', (source) => thread.postMessage(source))
process.on('disconnect', end)
// The parent may have gone while this file was loading.
if (!process.connected) end()
thread.on('message', (evaluation: object) => process.send!(evaluation))
thread.on('exit', () => process.exit(1))

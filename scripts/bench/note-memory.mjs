// The config of each measured project imports this. It adds up the peak resident sizes, in KiB, of Vitest's process and
// of those that serve it to the end, such as the CUE evaluator. The peaks need not coincide, so the sum errs against us.
import fs from 'node:fs'

function statusOf(pid) {
  try {
    return fs.readFileSync(`/proc/${pid}/status`, 'utf8')
  } catch {
    return ''
  }
}

process.on('exit', () => {
  const isOurs = new RegExp(`^P?Pid:\\s+${process.pid}$`, 'm')
  const peaks = fs
    .readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map(statusOf)
    .filter((status) => isOurs.test(status))
    .map((status) => Number(/^VmHWM:\s+(\d+)/m.exec(status)?.[1] ?? 0))
  fs.writeFileSync('peak', String(peaks.reduce((sum, peak) => sum + peak)))
})

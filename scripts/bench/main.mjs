// Prints the table of docs/performance.md, which also says what must be installed. Name parts to measure only those.
import { availableParallelism, cpus, loadavg } from 'node:os'
import { format } from 'prettier'

const PARTS = ['go', 'peers', 'docker', 'statements', 'scale', 'watch', 'resume']
const wanted = process.argv.slice(2)
const unknown = wanted.find((name) => !PARTS.includes(name))
if (unknown) throw new Error(`There is no part "${unknown}". Choose from: ${PARTS.join(', ')}.`)

console.log(`${availableParallelism()} cores (${cpus()[0].model}), Node ${process.version}\n`)
const rows = [
  ['Work', 'Run by', 'Time', 'Compared'],
  ['---', '---', '---', '---'],
]
for (const name of wanted.length ? wanted : PARTS) {
  console.error(`Measuring ${name}, at a load of ${loadavg()[0].toFixed(1)}.`)
  try {
    const { measure } = await import(`./${name}.mjs`)
    for (const { work, by, time, note = '' } of await measure())
      rows.push([rows.findLast(([each]) => each)[0] === work ? '' : work, by, time, note])
  } catch (error) {
    // The other parts are still worth having.
    console.error(error)
    process.exitCode = 1
  }
}
console.log(await format(rows.map((cells) => `| ${cells.join(' | ')} |`).join('\n'), { parser: 'markdown' }))

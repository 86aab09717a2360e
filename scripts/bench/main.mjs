// Prints the table of docs/performance.md, which also says what must be installed. Name parts to measure only those.
import { availableParallelism, cpus } from 'node:os'

const PARTS = ['peers', 'statements', 'docker', 'watch', 'scale']
const wanted = process.argv.slice(2)
const unknown = wanted.find((name) => !PARTS.includes(name))
if (unknown) throw new Error(`There is no part "${unknown}". Choose from: ${PARTS.join(', ')}.`)

console.log(`${availableParallelism()} cores (${cpus()[0].model}), Node ${process.version}\n`)
console.log('| Work | At most | Measured | Met | From |\n| --- | --- | --- | --- | --- |')
for (const name of wanted.length ? wanted : PARTS) {
  const { measure } = await import(`./${name}.mjs`)
  for (const { work, target, result, isMet, from } of await measure())
    console.log(`| ${[work, target, result, isMet ? 'yes' : '**no**', from].join(' | ')} |`)
}

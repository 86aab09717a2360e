// A worker's line to the main process.
import { type MessagePort, workerData } from 'node:worker_threads'
import type { Answer, Ask, Question } from '../requests.js'

const port = workerData as MessagePort
const waiting = new Map<number, (answer: Answer) => void>()
let count = 0

port.on('message', (answer: Answer) => waiting.get(answer.id)?.(answer))

export const ask = (async (name: Question['name'], ...args: unknown[]) => {
  const id = count++
  port.postMessage({ id, name, args } satisfies Question)
  const { value, error } = await new Promise<Answer>((resolve) => waiting.set(id, resolve))
  waiting.delete(id)
  if (error !== undefined) throw new Error(error)
  return value
}) as Ask

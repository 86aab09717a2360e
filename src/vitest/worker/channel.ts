// A worker's line to the main process.
import { type MessagePort, workerData } from 'node:worker_threads'
import type { Answer, FileRequests, Question, RoundRequests } from '../requests.js'

const port = workerData as MessagePort
const waiting = new Map<number, (answer: Answer) => void>()
let count = 0

port.on('message', (answer: Answer) => waiting.get(answer.id)?.(answer))

/** The same methods, called from another thread. */
type Remote<Requests> = {
  [Name in keyof Requests]: Requests[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never
}

export const round = remote<RoundRequests>()

export function testFile(file: string): Remote<FileRequests> {
  return remote(file)
}

function remote<Requests>(file?: string): Remote<Requests> {
  const get =
    (_: object, name: string) =>
    (...args: unknown[]) =>
      ask({ id: count++, file, name, args })
  return new Proxy({}, { get }) as Remote<Requests>
}

async function ask(question: Question): Promise<unknown> {
  port.postMessage(question)
  const { value, error } = await new Promise<Answer>((resolve) => waiting.set(question.id, resolve))
  waiting.delete(question.id)
  if (error !== undefined) throw new Error(error)
  return value
}

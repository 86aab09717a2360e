// The default reporter counts skipped tests, but does not say why they were skipped.
import { lackOf, TOOLS } from './tools'

export async function teardown() {
  for (const tool of TOOLS) {
    const lack = await lackOf(tool)
    if (lack) console.warn(`Tests that need ${tool} cannot run: ${lack}.`)
  }
}

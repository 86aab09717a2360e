import type { NewPlugin } from '@vitest/pretty-format'
import type { Serializer } from '../../model/options/options.js'
import { writeTranscript } from '../text.js'
import { exchangesIn } from '../transcript.js'
import { serialized } from './apply.js'
import { withLineOrderLast } from './line-order.js'

/** Prints a statement with its output, or a list of those, as a guide's snapshot holds them. */
export const transcript: NewPlugin = {
  test: (value: unknown) => exchangesIn(value) !== undefined,
  serialize(value: unknown, { plugins }) {
    // The other serializers of the test get the output alone, so that no command is changed or moved.
    const exchanges = exchangesIn(value)!.map((exchange) => ({
      ...exchange,
      output: throughAll(exchange.output, plugins),
    }))
    return writeTranscript({ kind: 'command', exchanges })
  },
}

function throughAll(output: string, serializers: readonly Serializer[]): string {
  return withLineOrderLast(serializers, (each) => each).reduce((text, each) => serialized(text, each), output)
}

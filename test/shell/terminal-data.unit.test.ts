import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Execution } from '../../src/shell/execution.js'
import { Protocol } from '../../src/shell/protocol.js'
import { readRunArguments } from '../../src/machine/docker/run-arguments.js'
import { asSeen } from '../../src/shell/screen.js'

test.for([
  ['\x1b[32mok\x1b[0m\n', 'ok\n'],
  ['\x1b]0;title\x07text', 'text'],
  ['12345\rab\n', 'ab345\n'],
  ['日本語\r🎉\n', '🎉本語\n'],
  ['|\b/\b-\bdone', 'done'],
  ['one\ntwo\n\x1b[2A\x1b[Kuno\n\x1b[Kdos\n', 'uno\ndos\n'],
  ['spin\x1b[1G\x1b[0Kend', 'end'],
  ['a\tb\x07', 'a\tb'],
])('%j is seen as %j', ([raw, seen]) => {
  expect(asSeen(raw)).toBe(seen)
})

test('output and marks come out the same, however the reads are cut', () => {
  const protocol = new Protocol({ setup: '' })
  const nonce = protocol.endOfInput.trim()
  const data = Buffer.from(`é\r\n\x1e日本\rx\x1e${nonce.slice(0, 5)}\r\n\x1e${nonce}E3 him 3,\0\x1e`)
  const property = fc.property(fc.array(fc.integer({ min: 0, max: data.length })), (cuts) => {
    const execution = new Execution((raw) => raw)
    const edges = [0, ...cuts.toSorted((a, b) => a - b), data.length]
    const marks = []
    execution.begin()
    for (const [index, end] of edges.slice(1).entries())
      for (const piece of protocol.marks.read(Buffer.from(data.subarray(edges[index], end))))
        if (Buffer.isBuffer(piece)) execution.add(piece)
        else marks.push(protocol.stateIn(piece))
    expect(execution.output()).toBe(`é\nx${nonce.slice(0, 5)}\n`)
    expect(marks).toEqual([{ exitCode: 3, flags: 'him', pipeStatus: [3], jobs: '' }])
  })
  fc.assert(property, { seed: 3, numRuns: 500 })
})

test('run arguments are read as docker run reads them', () => {
  const given = `-eA=b --env='C=d e' -v ./x:/y --net=n --privileged --cap-add NET_ADMIN --platform linux/arm64`
  expect(readRunArguments(given, '/root')).toMatchObject({
    env: ['A=b', 'C=d e'],
    binds: ['/root/x:/y'],
    networks: ['n'],
    privileged: true,
    capabilities: ['NET_ADMIN'],
    platform: 'linux/arm64',
  })
})

test.for([
  ['--gpus all', '"--gpus" is not supported'],
  ['-e', '"-e" has no value'],
  ["-e 'A", 'is not closed'],
  ['--mount type=bind,bogus=1', '"bogus" in --mount'],
])('the run arguments %j are refused', ([given, message]) => {
  expect(() => readRunArguments(given, '/')).toThrow(message)
})

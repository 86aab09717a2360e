import { expect, test } from 'vitest'
import { codeOfFailure } from '../../src/transcript/symptoms'

test.for([
  ["FileNotFoundError: [Errno 2] No such file or directory: 'a.txt'", 'missing-file'],
  ["ModuleNotFoundError: No module named 'a'", 'exit-code'],
  ['cat: enotfound.txt: No such file or directory', 'missing-file'],
  ['cat: errors/ETIMEDOUT: No such file or directory', 'missing-file'],
  ['error: prefetch failed', 'exit-code'],
  ['error: no such hostgroup', 'exit-code'],
  ['Error: getaddrinfo ENOTFOUND example.com', 'network'],
  ['java.net.UnknownHostException: example.com', 'network'],
  ['ssh: Could not resolve hostname example.com', 'network'],
  ['connect: Network is unreachable.', 'network'],
  ['ConnectionRefusedError: [Errno 111] Connection refused', 'network'],
])('a failure that prints %j is of the kind %s', ([output, code]) => {
  expect(codeOfFailure(output)).toBe(code)
})

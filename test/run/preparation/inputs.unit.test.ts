import { expect, test } from 'vitest'
import { BuildHistory } from '../../../src/run/preparation/inputs'

const stamps = (files) =>
  new Map(Object.entries(files).map(([path, content]) => [path, { digest: `${content}`, modified: content }]))

/** For each build, given as its inputs before and after, whether another is then due. */
function due(...builds) {
  const history = new BuildHistory()
  return builds.map(([before, after]) => {
    history.note(stamps(before), stamps(after), true)
    return history.isOutdatedBy(stamps(after))
  })
}

test('a source that is saved during a build makes it out of date, however often that happens', () => {
  expect(due([{ a: 1 }, { a: 2 }], [{ a: 2 }, { a: 2 }])).toEqual([true, false])
  expect(due([{ a: 1 }, { a: 1 }], [{ a: 2 }, { a: 3 }], [{ a: 3 }, { a: 4 }])).toEqual([false, true, true])
  expect(due([{ a: 1 }, { a: 1 }], [{ a: 2 }, { a: 2, b: 1 }])).toEqual([false, true])
})

test('a build that always writes one of its inputs comes to rest', () => {
  expect(due([{}, { log: 1 }], [{ log: 1 }, { log: 2 }])).toEqual([false, false])
  expect(due([{ log: 1 }, { log: 2 }], [{ log: 2 }, { log: 3 }])).toEqual([true, false])
  expect(due([{ a: 1 }, { b: 1 }], [{ b: 1 }, { c: 1 }])).toEqual([true, false])
})

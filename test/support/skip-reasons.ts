/** The default reporter counts skipped tests. This one says why they were skipped. */
export const skipReasons = {
  onTestRunEnd(modules) {
    const notes = modules.flatMap(({ children }) => [...children.allTests('skipped')]).map((test) => test.result().note)
    for (const note of new Set(notes))
      if (note) console.warn(`Skipped ${notes.filter((each) => each === note).length}: ${note}.`)
  },
}

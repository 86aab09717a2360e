import { guideFiles, pageOf, times } from './project.mjs'

/** The 25 statements of a small tutorial, each with its output. No two guides are the same, so none shares any work. */
export function tutorial(number) {
  return [
    ['git init --quiet --initial-branch=main .', ''],
    ['git config user.name Reader', ''],
    ['git config user.email reader@example.com', ''],
    ...times(4, (round) => [
      [`echo guide ${number} line ${round} >> notes.txt`, ''],
      ['git add notes.txt', ''],
      [`git commit --quiet --message change${round}`, ''],
      ['git log --format=%s | sort | tail -n 1', `change${round}\n`],
      ['cat notes.txt | tr a-z A-Z | grep -c LINE', `${round + 1}\n`],
    ]).flat(),
    ['sleep 0.3', ''],
    ['git status --short | wc -l', '0\n'],
  ].map(([command, output]) => ({ command, output }))
}

export function tutorials(count, image) {
  const nameOf = (number) => `guide${String(number).padStart(3, '0')}`
  return times(count, (number) =>
    guideFiles(
      nameOf(number),
      tutorial(number).map(({ command }) => command),
      image,
    ),
  )
}

/** The same work as plain Markdown, in the folder `docs`. */
export function tutorialPages(count) {
  return times(count, (number) => ({ [`docs/guide${number}.md`]: pageOf(tutorial(number)) }))
}

// The entry of `markdown` for these three pages. docs/tutorial.md explains each part.
export default {
  chapters: 'guides/seed-library/*.md',
  requires: ['git', 'curl'],
  setup: 'git config --global user.name Reader && git config --global user.email reader@example.com',
  run: 'shell',
  files: ['titles', 'editors'],
  includes: true,
  notes: /#=>/,
  compare: ['git-hashes', 'ports', 'json'],
  carry: true,
  blocks: [
    { when: { within: 'Exercises' }, skip: true },
    { when: { after: /folder called `(\S+)`/ }, before: 'mkdir $1 && cd $1' },
    { when: { after: 'at the end' }, edit: 'append' },
    { when: { after: /^(Rewrite|Stop the server, and rewrite)/ }, edit: 'replace' },
    { when: { title: 'package.json' }, edit: 'merge' },
    { when: { after: 'should now' }, edit: 'check' },
    { when: { command: 'node server.js' }, server: /Listening/ },
  ],
}

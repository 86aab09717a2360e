import { guides } from 'vitest-guides'

const log = (word) => `echo ${word} >>"$PROJECT_DIR/node_modules/teardown.log"`

const plugin = guides({
  env: ['LEVEL=top', 'PLACE=orchard', 'PASSED_THROUGH', 'NEVER_SET'],
  secrets: ['API_TOKEN'],
  fixture: 'examples/all',
  setup: 'order=top; greet() { echo "Hello, $1"; }',
  teardown: `if [ -n "$LOGS" ]; then ${log('top')}; fi`,
  requires: ['cat'],
  inputs: ['examples/**'],
  resume: false,
  sandbox: false,
  comparators: { anyCase: (output) => output.toLowerCase() },
  markdown: [
    {
      include: 'docs/settings.md',
      env: ['LEVEL=entry', 'LOGS=yes'],
      secrets: ['PAGE_TOKEN'],
      fixture: 'examples/page',
      setup: 'order="$order entry"\ncd crates',
      teardown: log('"entry $left"'),
      requires: ['sort'],
      inputs: ['cli.js'],
      resume: true,
      strict: true,
    },
    { include: 'docs/lacking.md', requires: ['a-program-that-nobody-has'] },
    { include: 'docs/own-tool.md', env: ['npm_config_offline=true'], prompts: 'fruit? ' },
    { include: 'docs/prompts.md', run: 'prompts', prompts: ['> '] },
    {
      include: ['docs/shell.md'],
      run: 'shell',
      output: [/will print/, /gives:/],
      files: [/Save this as (\S+):/],
      skip: [/^touch skipped/],
      replace: { '<your-name>': 'annabel' },
      timeout: '90s',
    },
    { include: 'docs/languages.md', run: ['bash', ''], output: /prints/, files: /Given (\S+):/, skip: /^touch / },
    { include: 'docs/titles.md', files: true },
    {
      include: 'docs/loose.md',
      unshown: 'any',
      exit: 'shown',
      afterFailure: 'continue',
      wildcards: ['[snip]', '…'],
      compare: ['whitespace', 'anyCase'],
    },
    { include: 'docs/exact.md', run: 'console', unshown: 'empty', exit: 'zero', afterFailure: 'stop', wildcards: [] },
    { include: 'docs/tabs/chosen.md', tabs: ['cart', 'van'], compare: 'durations' },
    { include: 'docs/tabs/*.{md,mdx}', exclude: 'docs/tabs/{draft,in-turn}.md', tabs: 'each' },
    'docs/tabs/in-turn.md',
    'docs/*.{md,mdx}',
    '!docs/excluded.md',
  ],
})

export default { plugins: [plugin] }

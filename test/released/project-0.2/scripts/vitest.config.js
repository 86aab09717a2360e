import { guides } from 'vitest-guides'

const all = { comments: true, titles: true, assets: true }

export default {
  plugins: [
    guides({
      strict: true,
      cache: 'always',
      secrets: ['API_TOKEN'],
      fixture: 'examples',
      // The glob also matches rendered pages, which do not run.
      markdown: { include: 'site/vitepress/**/*.md' },
      sanitisers: { signed: (output, { step }) => `${output}# by ${step}\n` },
      comparators: { anyDigits: (output) => output.replace(/\d+/g, '0') },
      render: [
        { format: 'vitepress', out: 'site/vitepress', name: '[guide]/index' },
        { format: 'docusaurus', out: 'site/docusaurus' },
        { format: 'mkdocs', out: 'site/mkdocs', name: '[language]/[guide]' },
        { format: 'vitepress', out: 'site/bare', name: '[guide]-[scenario].markdown', comments: false, titles: false, assets: false },
        ...['markdown', 'hugo', 'jekyll', 'github'].map((format) => ({ format, out: `site/${format}`, ...all })),
        { format: 'html', out: 'site/html', comments: true },
        { format: 'json', out: 'site/json' },
        { format: 'log', out: 'site/log' },
      ],
    }),
  ],
}

import { defineConfig } from 'vitest/config'
import { guides } from 'vitest-guides'

const style = {
  sandbox: true,
  run: 'shell',
  output: [/\b(prints)\b/i],
  files: [/this as (\S+):$/, /file named (\S+):$/],
  unshown: 'any',
  exit: 'shown',
  wildcards: ['--snip--', '...'],
  afterFailure: 'continue',
  timeout: '30s',
  skip: [
    /\bsudo /, // needs root
  ],
}

export default defineConfig({
  plugins: [
    guides({
      markdown: [
        { ...style, include: 'docs/timing.md', compare: ['durations'] },
        { ...style, include: ['README.md', 'docs/**/*.md'] },
      ],
    }),
  ],
})

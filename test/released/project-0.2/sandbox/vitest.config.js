import { guides } from 'vitest-guides'

export default {
  plugins: [
    guides({
      sandbox: true,
      secrets: ['API_TOKEN'],
      fixture: 'examples',
      setup: 'greet() { echo "Hello, $1"; }',
      markdown: [
        'inside.md',
        { include: 'network.md', sandbox: { network: true }, env: ['PORT'] },
        { include: 'no-network.md', sandbox: { network: false }, env: ['PORT'] },
        { include: 'outside.md', sandbox: false },
      ],
    }),
  ],
}

import { guides } from 'vitest-guides'

export default {
  plugins: [
    guides({
      docker: { entrypoint: true },
      // An image wins over this.
      sandbox: true,
      secrets: ['API_TOKEN'],
      fixture: 'examples',
      setup: 'greet() { echo "Hello, $1"; }',
      markdown: [
        // The test image, with an entry point that sets ENTERED.
        { include: 'entry.md', image: process.env.IMAGE_WITH_ENTRY_POINT, env: ['LEVEL=entry'], requires: ['perl'] },
        { include: 'lacking.md', image: 'vitest-guides-test', requires: ['a-program-that-nobody-has'] },
      ],
    }),
  ],
}

import { guides } from 'vitest-guides'

// A network in which service.pl answers as "service".
const network = process.env.NETWORK

export default {
  plugins: [
    guides({
      markdown: 'image.md',
      render: { format: 'jekyll', out: 'pages' },
      tags: { network },
      presteps: { inside: { Endpoint: 'http://service:8000', Networks: [network], Env: ['UNUSED=1'] } },
      cache: 'never',
      docker: {
        pull: 'missing',
        runArgs: {
          admin: `-u root -w /srv -e 'GIVEN=two words' -v ./data:/one:ro --mount type=bind,src=./data,dst=/two,readonly`,
          client: ['--network', network, '--add-host', 'alias:127.0.0.1', '--cap-add', 'CHOWN', '--privileged=false', '--platform', 'linux'],
        },
      },
    }),
    guides({ dir: 'overridden', cache: 'auto', docker: { image: 'vitest-guides-test' } }),
  ],
}

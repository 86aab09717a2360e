import { once } from 'node:events'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'
import { guides } from 'vitest-guides'

const random = () => Math.random().toString(36).slice(2)

const service = createServer(async (request, response) => {
  if (request.method === 'GET') return response.end('v1')
  const { plan } = JSON.parse(await text(request))
  response.end(JSON.stringify({ Vars: [`ACCOUNT=${request.url.slice(1)}-${plan}-${random()}`] }))
})
await once(service.listen(0, '127.0.0.1').unref(), 'listening')

const forbid = ({ word }) => (tree, file) => {
  if (JSON.stringify(tree).includes(word)) file.message(`do not say ${word}`)
}

export default {
  plugins: [
    guides({
      dir: 'tutorials',
      snapshots: 'goldens',
      markdown: ['manual/*.md'],
      render: [
        { out: 'pages/markdown' },
        ...['json', 'log', 'jekyll', 'github', 'hugo', 'html'].map((format) => ({ format, out: `pages/${format}` })),
      ],
      tags: { fruit: 'pear', count: 3, ripe: true },
      sanitisers: {
        signed: (output, { command, step, variables }) =>
          `${output}(${step}, ${command.split(' ')[0]}, ${Object.keys(variables).length} variables)\n`,
      },
      comparators: { anyDigits: (output) => output.replace(/\d+/g, '0') },
      presteps: {
        called: async ({ guide, path, args }) => ({ TOKEN: `${guide}${path}-${args.size}-${random()}` }),
        served: { Endpoint: `http://127.0.0.1:${service.address().port}` },
        stored: { Endpoint: 'file://vars.json' },
      },
      rules: [
        ({ origin, prose }) => (origin === 'markdown' || prose.frontMatter.title ? [] : ['give the guide a title']),
        async ({ steps }) =>
          steps.filter(({ name }) => name === 'untitled').map(({ at }) => ({ at, message: 'name this step' })),
      ],
      remarkPlugins: [[forbid, { word: 'obviously' }]],
      verifyInformationOnly: true,
      cache: 'always',
    }),
  ],
}

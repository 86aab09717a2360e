import { guides } from 'vitest-guides'

const presteps = { 'example.com/accounts': { Endpoint: 'file://vars.json' } }

export default { plugins: [guides({ tags: { fruit: 'pear' }, presteps })] }

import { guides } from 'vitest-guides'

export default { plugins: [guides({ cue: 'cue', tags: { fruit: 'pear' } })] }

import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript'
import { importX } from 'eslint-plugin-import-x'
import globals from 'globals'
import ts from 'typescript-eslint'

// Data flows one way: a folder of src/ may import only from those before it.
const stages = [
  ...['diagnostics', 'files', 'bash', 'cue', 'model', 'transcript', 'page', 'read', 'machine', 'shell', 'run'],
  ...['judge', 'render', 'preview', 'vitest', 'preguide', 'adopt', 'cli'],
]

const oneWayImports = stages.slice(0, -1).map((stage, index) => ({
  target: `src/${stage}`,
  from: stages.slice(index + 1).map((later) => `src/${later}`),
  message: `src/${stage} may import only from: ${stages.slice(0, index).join(', ') || 'itself'}.`,
}))

// Unlike no-cycle, these count imports of types too.
const oneWayWithinRead = [
  { target: 'src/read/prose', from: 'src/read/script', message: 'A script knows its prose, and not the reverse.' },
  { target: 'src/read/rendered-pages.ts', from: 'src/read/discover.ts', message: 'discover.ts imports this file.' },
]

export default defineConfig(
  { ignores: ['dist', 'test/released/project*', 'test/released/types*.mts'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    // Terminal output is made of control characters.
    rules: { 'no-control-regex': 'off' },
  },
  { files: ['test/{render,preview}/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['src/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: {
      'import-x/no-restricted-paths': ['error', { zones: [...oneWayImports, ...oneWayWithinRead] }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'max-lines': ['error', 250],
    },
  },
  {
    files: stages.slice(stages.indexOf('read') + 1).map((stage) => `src/${stage}/**`),
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'guide', property: 'origin', message: 'Ask what a guide holds, not where it came from.' },
      ],
    },
  },
)

import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import globals from 'globals'
import ts from 'typescript-eslint'

// Data flows one way: a folder of src/ may import only from those before it.
const stages = ['files', 'cue', 'guide', 'shell', 'transcript', 'run', 'render', 'preview', 'vitest', 'cli']

const oneWayImports = stages.slice(0, -1).map((stage, index) => {
  const later = `^(\\.\\.\\x2f)+(${stages.slice(index + 1).join('|')})\\x2f`
  const message = `src/${stage} may import only from: ${stages.slice(0, index).join(', ') || 'itself'}.`
  const nodes = ':matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration)'
  return {
    files: [`src/${stage}/**`],
    rules: { 'no-restricted-syntax': ['error', { selector: `${nodes}[source.value=/${later}/]`, message }] },
  }
})

export default defineConfig(
  { ignores: ['dist'] },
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
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'max-lines': ['error', 250],
    },
  },
  oneWayImports,
)

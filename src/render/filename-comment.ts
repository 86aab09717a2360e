import type { Guide, UploadStep } from '../model/guide.js'

const STYLES: [languages: string, open: string, close?: string][] = [
  [
    'go go.mod mod go.work work cue c h cc cpp hpp cs java kt kotlin scala swift rs rust zig dart php proto groovy gradle',
    '//',
  ],
  ['js mjs cjs jsx javascript ts mts cts tsx typescript json jsonc json5 scss less', '//'],
  ['md markdown html htm xml svg vue svelte', '<!--', ' -->'],
  ['css', '/*', ' */'],
  ['sql lua hs haskell elm', '--'],
  ['ini lisp el clj scm asm', ';'],
  ['tex erl', '%'],
]

/** The upload's path as a comment in its language, if the guide asks for one. Most other languages use `#`. */
export function filenameComment({ filenameComment }: Guide, { language, target }: UploadStep): string | undefined {
  if (!filenameComment) return undefined
  const [, open = '#', close = ''] = STYLES.find(([names]) => names.split(' ').includes(language.toLowerCase())) ?? []
  return `${open} ${target}${close}`
}

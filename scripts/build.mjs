// Compiles src/ into dist/, copies the files that are not TypeScript beside the result, and bundles it.
import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { createRequire } from 'node:module'
import { bundle } from './bundle.mjs'
import { bundleClient } from './bundle-client.mjs'
import { compileOptions } from './compile-options.mjs'

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc')
fs.rmSync('dist', { recursive: true, force: true })
const { status } = spawnSync(process.execPath, [tsc], { stdio: 'inherit' })
fs.cpSync('src', 'dist', { recursive: true, filter: (path) => !/\.c?ts$/.test(path) })
await bundleClient('dist/machine/docker/connection/client.js')
await compileOptions()
await bundle()
fs.chmodSync('dist/cli/main.js', 0o755)
process.exitCode = status ?? 1

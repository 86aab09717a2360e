import { defineConfig } from 'vitest/config'
import { guides } from 'vitest-guides'

export default defineConfig({ plugins: [guides()] })

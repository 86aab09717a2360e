export type { Position } from './files/diagnostic.js'
export type { PublicGuide as Guide, Statement, Step } from './model/guide.js'
export type {
  DockerOptions,
  Finding,
  Format,
  GuidesOptions,
  OutputContext,
  OutputFunction,
  PrestepEndpoint,
  PrestepFunction,
  RenderTarget,
  Rule,
} from './model/options.js'
export type { MarkdownEntry } from './model/page-style.js'
export type { RunSettings } from './model/settings.js'
export { guides } from './vitest/plugin.js'

export type { Position } from './diagnostics/diagnostic.js'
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
  Serializer,
} from './model/options/options.js'
export type { BlockRule } from './model/options/block-rules.js'
export type { ChaptersEntry, MarkdownEntry } from './model/options/page-style.js'
export type { RunSettings } from './model/options/settings.js'
export type { GuideMeta } from './vitest/meta.js'
export { guides } from './vitest/plugin.js'

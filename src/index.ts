export type { Position } from './files/diagnostic.js'
export type { Guide, Statement, Step } from './guide/model.js'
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
} from './guide/options.js'
export { guides } from './vitest/plugin.js'

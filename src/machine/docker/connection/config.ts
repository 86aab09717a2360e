// The settings of the Docker command.
import fs from 'node:fs'
import { homedir } from 'node:os'
import { join, resolve } from 'node:path'
import { attempt } from '../../../files/attempt.js'

export interface StoredLogin {
  /** `name:password` in base64. */
  readonly auth?: string
  readonly username?: string
  readonly password?: string
  readonly identitytoken?: string
  readonly registrytoken?: string
}

export interface DockerConfig {
  readonly currentContext?: string
  readonly auths?: Readonly<Record<string, StoredLogin>>
  readonly credsStore?: string
  readonly credHelpers?: Readonly<Record<string, string>>
}

export function configFolder(): string {
  return resolve(process.env.DOCKER_CONFIG || join(homedir(), '.docker'))
}

/** The Docker command too goes on without a file that it cannot read. */
export function readConfig(): DockerConfig {
  return parseConfig(attempt(() => fs.readFileSync(join(configFolder(), 'config.json'), 'utf8')))
}

export function parseConfig(text = '{}'): DockerConfig {
  return { ...attempt(() => JSON.parse(text) as DockerConfig) }
}

// Tests use real tools. Where one is missing they are skipped with the reason, or with REQUIRE_TOOLS=true they fail.
import fs from 'node:fs'
import { delimiter, join } from 'node:path'
import Docker from 'dockerode'
import { whyNoSandbox } from '../../dist/machine/sandbox/bubblewrap.js'

export const IMAGE = 'vitest-guides-test'

/** Where scripts/install-sites has put the site generators. */
export const SITE_TOOLS = process.env.SITE_TOOLS

export const docker = new Docker()

export function onPath(name) {
  return process.env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find((path) => fs.existsSync(path))
}

/** Why a tool or a machine cannot be used, or nothing if it can. */
async function lackOf(tool) {
  if (tool === 'host') return undefined
  if (tool === 'sandbox') return whyNoSandbox()
  if (tool === 'sites')
    return SITE_TOOLS ? undefined : 'SITE_TOOLS does not name a folder that scripts/install-sites has filled'
  if (tool !== 'docker') return onPath(tool) ? undefined : `${tool} is not on PATH`
  return docker
    .getImage(IMAGE)
    .inspect()
    .then(
      () => undefined,
      () => `no Docker engine has the image ${IMAGE}; eval "$(scripts/docker-engine)" starts one`,
    )
}

/** Call this first in a test, or hand it to `beforeEach`. */
export async function need(tool, { skip }) {
  const lack = await lackOf(tool)
  if (lack && process.env.REQUIRE_TOOLS === 'true') throw new Error(lack)
  if (lack) skip(lack)
}

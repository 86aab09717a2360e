import type Docker from 'dockerode'
import { MachineError } from '../../machine.js'
import { request, statusOf } from '../engine.js'
import { pullImage } from './pull.js'

export interface Image {
  readonly id: string
  readonly env: Readonly<Record<string, string>>
  readonly entryPoint: readonly string[]
}

type Details = Docker.ImageInspectInfo & { readonly Variant?: string }

const ARCHITECTURES: Record<string, string> = { x86_64: 'amd64', aarch64: 'arm64', i386: '386' }

/** The searches that may pull, by name and platform. Guides that want the same image share one. */
const searches = new Map<string, Promise<Image>>()
/** The last of them for each name. A name stands for one platform's image at a time, so they take turns. */
const turns = new Map<string, Promise<unknown>>()

export async function findImage(docker: Docker, name: string, pull: boolean, platform?: string): Promise<Image> {
  // The engine would answer such a path with a redirection.
  if (name.split('/').some((part) => /^\.{0,2}$/.test(part)))
    throw new MachineError(`"${name}" is not the name of an image. Mend it.`)
  if (!pull) return imageFrom(await inspect(docker, name), name)

  const key = JSON.stringify([name, platform])
  if (!searches.has(key)) {
    const search = Promise.allSettled([turns.get(name)]).then(() => findOrPull(docker, name, platform))
    const forget = (): boolean => searches.delete(key)
    searches.set(key, search.finally(forget))
    turns.set(name, search)
  }
  return searches.get(key)!
}

async function findOrPull(docker: Docker, name: string, platform?: string): Promise<Image> {
  const found = await inspect(docker, name)
  if (found && (!platform || isFor(found, platform))) return imageFrom(found, name)
  await pullImage(docker, name, { platform: platform ?? process.env.DOCKER_DEFAULT_PLATFORM })
  return imageFrom(await inspect(docker, name), name)
}

async function inspect(docker: Docker, name: string): Promise<Details | undefined> {
  try {
    return await request(`look up the image ${name}`, docker.getImage(name).inspect())
  } catch (error) {
    if (statusOf(error) !== 404) throw error
    return undefined
  }
}

function isFor({ Architecture, Variant }: Details, platform: string): boolean {
  const parts = platform.toLowerCase().split('/')
  const [architecture, variant] = parts.filter((part) => part !== 'linux')
  if (!architecture) return true
  return (ARCHITECTURES[architecture] ?? architecture) === Architecture && (!variant || !Variant || variant === Variant)
}

function imageFrom(details: Details | undefined, name: string): Image {
  if (!details)
    throw new MachineError(
      `Docker has no image "${name}". Run "docker pull ${name}", or set docker: { pull: 'missing' } (for gen, -pull missing).`,
    )
  const { Env, Entrypoint } = details.Config
  const env = Object.fromEntries((Env ?? []).map((entry) => entry.split(/=(.*)/s, 2) as [string, string]))
  return { id: details.Id, env, entryPoint: [Entrypoint ?? []].flat().filter(Boolean) }
}

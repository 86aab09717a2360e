import fs from 'node:fs'
import { extname, resolve } from 'node:path'
import { attempt } from '../../files/attempt.js'
import { isInside } from '../../files/folder.js'

const TYPES: Record<string, string> = {
  '.png': 'png',
  '.jpg': 'jpeg',
  '.jpeg': 'jpeg',
  '.gif': 'gif',
  '.webp': 'webp',
  '.avif': 'avif',
  '.svg': 'svg+xml',
}

export interface Picture {
  /** Its real path. */
  readonly file: string
  readonly bytes: Buffer
}

export function isPicture(file: string): boolean {
  return Object.hasOwn(TYPES, extname(file).toLowerCase())
}

/** The picture that an address names. Only a picture inside the project can get into a page. */
export function findPicture(address: string, folder: string, root: string): Picture | undefined {
  return attempt(() => {
    const file = fs.realpathSync(resolve(folder, decodeURI(address)))
    return isPicture(file) && isInside(fs.realpathSync(root), file) ? { file, bytes: fs.readFileSync(file) } : undefined
  })
}

export function dataAddressOf({ file, bytes }: Picture): string {
  return `data:image/${TYPES[extname(file).toLowerCase()]};base64,${bytes.toString('base64')}`
}

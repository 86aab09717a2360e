import fs from 'node:fs'
import { extname, resolve } from 'node:path'
import { isInside } from '../files/folder.js'

const TYPES: Record<string, string> = {
  '.png': 'png',
  '.jpg': 'jpeg',
  '.jpeg': 'jpeg',
  '.gif': 'gif',
  '.webp': 'webp',
  '.avif': 'avif',
  '.svg': 'svg+xml',
}

/** A picture as a `data:` address. Only a picture inside the project can get into a page. */
export function pictureAt(address: string, folder: string, root: string): string | undefined {
  try {
    const path = fs.realpathSync(resolve(folder, decodeURI(address)))
    const type = TYPES[extname(path).toLowerCase()]
    if (!type || !isInside(fs.realpathSync(root), path)) return undefined
    return `data:image/${type};base64,${fs.readFileSync(path).toString('base64')}`
  } catch {
    return undefined
  }
}

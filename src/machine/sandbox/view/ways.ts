import { dirname, isAbsolute, join } from 'node:path'
import { linkTarget, MOST_LINKS } from '../../../files/folder.js'

export type Link = readonly [path: string, target: string]

/** Where a path leads, and by which links. There may be nothing at its end. */
export interface Way {
  readonly end: string
  readonly links: readonly Link[]
}

/** Follows paths as Linux does, and looks at each name only once. */
export class Ways {
  private readonly known = new Map<string, Way>()

  /** The folders in which a name has been looked up. No way changes unless one of them does. */
  get folders(): string[] {
    return [...new Set([...this.known.keys()].map(dirname))]
  }

  to(path: string, linksLeft = MOST_LINKS): Way {
    let end = '/'
    const links = new Set<Link>()
    for (const name of path.split('/').filter(Boolean)) {
      const step = this.step(join(end, name), linksLeft)
      end = step.end
      for (const link of step.links) links.add(link)
    }
    return { end, links: [...links] }
  }

  /** @param path a name in a real folder. */
  private step(path: string, linksLeft: number): Way {
    if (!this.known.has(path)) {
      // A loop of links finds this, and ends.
      this.known.set(path, { end: path, links: [] })
      const target = linksLeft ? linkTarget(path) : undefined
      if (target !== undefined) {
        const { end, links } = this.to(isAbsolute(target) ? target : `${dirname(path)}/${target}`, linksLeft - 1)
        this.known.set(path, { end, links: [[path, target], ...links] })
      }
    }
    return this.known.get(path)!
  }
}

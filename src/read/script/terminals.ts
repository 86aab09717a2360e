import { fault } from '../../diagnostics/diagnostic.js'
import { suggest } from '../../diagnostics/suggest.js'
import { DEFAULT_TERMINAL, type Terminal } from '../../model/guide.js'
import { inSourceOrder, type Script } from './evaluate.js'

export function resolveTerminals(script: Script, scenario: string | null): Terminal[] {
  const { raw, outline } = script
  const declared = inSourceOrder(script, 'Terminals', raw.Terminals)
  if (!declared.length) declared.push([DEFAULT_TERMINAL, {}])
  const scenarios = Object.keys(raw.Scenarios ?? {})

  return declared.map(([name, { Description = '', Host, Image, Scenarios = {} }]) => {
    const path = ['Terminals', name]
    const named = Object.entries(Scenarios).map(([key, value]): [string, string] => [key, value.Image])
    if (Host !== undefined) {
      const owners = declared.filter(([, terminal]) => terminal.Host === undefined).map(([owner]) => owner)
      const at = outline.position([...path, 'Host'])
      if (!owners.includes(Host))
        throw fault('script', at, `Host must name a terminal with no Host. ${suggest(Host, owners)}`)
      if (Image || named.length)
        throw fault('script', at, `terminal "${name}" shares the container of "${Host}". Remove its image.`)
      return { name, description: Description, host: Host, images: {}, at }
    }
    const fallback = Image ?? raw.Image
    const images = new Map([...(fallback ? scenarios.map((each): [string, string] => [each, fallback]) : []), ...named])
    const image = scenario === null ? (fallback ?? named[0]?.[1]) : images.get(scenario)
    if (!image && named.length) {
      const message = `terminal "${name}" has no image for the scenario "${scenario}". Add Scenarios: ${scenario}: Image: "…".`
      throw fault('script', outline.position([...path, 'Scenarios']), message)
    }
    let source = path
    if (named.some(([key]) => key === scenario)) source = [...path, 'Scenarios', scenario!, 'Image']
    else if (Image) source = [...path, 'Image']
    else if (fallback) source = ['Image']
    return { name, description: Description, image, images: Object.fromEntries(images), at: outline.position(source) }
  })
}

import { BUILT_IN_COMPARATORS } from '../model/options/options.js'
import { blankLines } from './serializers/blank-lines.js'
import { durations } from './serializers/durations.js'
import { gitHashes } from './serializers/git-hashes.js'
import { goBench, goTest } from './serializers/go.js'
import { json } from './serializers/json.js'
import { ports } from './serializers/ports.js'
import type { TextSerializer } from './serializers/text-serializer.js'
import { timestamps } from './serializers/timestamps.js'
import { uuids } from './serializers/uuids.js'
import { whitespace } from './serializers/whitespace.js'

/**
 * What a comparator makes of each part that varies. All share it, so that it does not matter which of two took a part.
 * Output never holds it, since a terminal shows nothing for it.
 */
export const MARK = '\0'

/** The serializer behind each name that a script or a page may use. */
export const BUILT_IN: Record<(typeof BUILT_IN_COMPARATORS)[number], TextSerializer> = {
  durations,
  timestamps,
  uuids,
  'git-hashes': gitHashes,
  ports,
  'go-test': goTest,
  'go-bench': goBench,
  whitespace,
  'blank-lines': blankLines,
  json,
}

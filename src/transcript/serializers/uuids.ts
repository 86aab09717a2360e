import { marking, textSerializer } from './text-serializer.js'

export const UUID = /\b[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}\b/gi

/** Prints each UUID as `<uuid>`. */
export const uuids = textSerializer('<uuid>', marking(UUID))

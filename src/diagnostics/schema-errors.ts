// How ajv is run and read, for scripts and for options. A schema's `description` completes the sentence "… must be".
import type { ErrorObject, Options } from 'ajv'

export const AJV_SETTINGS: Options = {
  allErrors: true,
  verbose: true,
  messages: false,
  allowUnionTypes: true,
  // These schemas are constants. Checking and optimising them would double the time to the first result.
  validateSchema: false,
  meta: false,
  code: { optimize: false },
}

/** Leaves out the errors that only say that there is another inside. */
export function causesAmong(errors: readonly ErrorObject[]): ErrorObject[] {
  return errors.filter(({ keyword }) => keyword !== 'propertyNames' && keyword !== 'if')
}

/** The keys that lead to the value. */
export function pathOf({ instancePath }: ErrorObject): string[] {
  const keys = instancePath.split('/').slice(1)
  return keys.map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'))
}

// Loading ajv and compiling would slow every start, so the build replaces this module with the code that ajv makes here.
import { _, Ajv } from 'ajv'
import { AJV_SETTINGS } from '../../diagnostics/schema-errors.js'
import { OPTIONS_SCHEMA } from './schema.js'

export const ajv = new Ajv({
  ...AJV_SETTINGS,
  strictTypes: false,
  inlineRefs: false,
  code: { source: true, esm: true },
})
  .addKeyword({ keyword: 'holds', code: (at) => at.pass(_`${at.schemaCode}(${at.data})`) })
  .addKeyword({ keyword: 'problem', code: (at) => at.fail(_`${at.schemaCode}(${at.data}, rootData)`) })

export const validate = ajv.compile(OPTIONS_SCHEMA)

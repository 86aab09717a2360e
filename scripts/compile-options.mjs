// Turns the schema of the options into plain code, so that `guides()` checks them without loading ajv.
import fs from 'node:fs'
import standaloneCode from 'ajv/dist/standalone/index.js'

export async function compileOptions() {
  const file = new URL('../dist/model/options/validator.js', import.meta.url)
  const { ajv, validate } = await import(file)
  // ajv writes copies of the schema as JSON, which loses its functions. The schema itself takes their place.
  const code = standaloneCode(ajv, validate)
    .replace(JSON.stringify(validate.schema), 'OPTIONS_SCHEMA')
    .replace(JSON.stringify(validate.schema.$defs.entry), 'OPTIONS_SCHEMA.$defs.entry')
  if (/const schema\d+ = \{/.test(code)) throw new Error("A copy of the options' schema is left in ajv's code.")
  if (code.includes('require(')) throw new Error('A keyword such as minLength needs ajv at run time. Use a pattern.')
  fs.writeFileSync(file, `// Made by ajv from the schema.\nimport { OPTIONS_SCHEMA } from './schema.js'\n${code}\n`)
}

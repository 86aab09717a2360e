// A registry on loopback with one package, "widget", for Go, npm, Python and cargo. The package gives its own version.
import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { gzipSync } from 'node:zlib'
import { packTar } from 'modern-tar'
import { onTestFinished } from 'vitest'

// As public registries do, it lets a list of versions be kept for minutes, and an archive for good.
const LIST = 'public, max-age=600'
const ARCHIVE = 'public, max-age=365000000, immutable'
const ZIP = `import io, json, sys, zipfile
made = io.BytesIO()
with zipfile.ZipFile(made, 'w') as archive:
    for name, text in json.load(sys.stdin).items(): archive.writestr(name, text)
sys.stdout.buffer.write(made.getvalue())`

const hash = (kind, bytes, encoding = 'hex') => createHash(kind).update(bytes).digest(encoding)
const zip = (files) => execFileSync('python3', ['-c', ZIP], { input: JSON.stringify(files) })

async function tarball(files) {
  const entries = Object.entries(files).map(([name, body]) => ({ header: { name, size: body.length }, body }))
  return gzipSync(await packTar(entries))
}

const FORMATS = {
  async go(version, versions, add) {
    const [module, manifest] = ['example.com/widget', 'module example.com/widget\n']
    const source = `package widget\n\nconst Version = "${version}"\n`
    const top = `${module}@v${version}`
    add(`${module}/@v/v${version}.zip`, zip({ [`${top}/go.mod`]: manifest, [`${top}/widget.go`]: source }), ARCHIVE)
    add(`${module}/@v/v${version}.mod`, manifest)
    add(`${module}/@v/v${version}.info`, JSON.stringify({ Version: `v${version}` }))
    versions.push(`v${version}`)
    add(`${module}/@v/list`, versions.join('\n'))
  },
  async npm(version, versions, add, address) {
    const manifest = { name: 'widget', version, scripts: { postinstall: 'echo built >>"$HOME/scripts.log"' } }
    const path = `widget/-/widget-${version}.tgz`
    const bytes = await tarball({
      'package/package.json': JSON.stringify(manifest),
      'package/index.js': `module.exports = '${version}'`,
    })
    add(path, bytes, ARCHIVE)
    const dist = { tarball: `${address}/${path}`, integrity: `sha512-${hash('sha512', bytes, 'base64')}` }
    versions.push([version, { ...manifest, dist }])
    const list = { name: 'widget', 'dist-tags': { latest: version }, versions: Object.fromEntries(versions) }
    add('widget', JSON.stringify(list), LIST, 'application/json')
  },
  async python(version, versions, add) {
    const [name, info] = [`widget-${version}-py3-none-any.whl`, `widget-${version}.dist-info`]
    const metadata = `Metadata-Version: 2.1\nName: widget\nVersion: ${version}\n`
    const files = {
      'widget.py': `version = '${version}'\n`,
      [`${info}/METADATA`]: metadata,
      [`${info}/WHEEL`]: 'Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n',
    }
    const record = [...Object.keys(files), `${info}/RECORD`].map((path) => `${path},,\n`).join('')
    const bytes = zip({ ...files, [`${info}/RECORD`]: record })
    add(`files/${name}`, bytes, ARCHIVE)
    add(`files/${name}.metadata`, metadata)
    versions.push(`<a href="/files/${name}#sha256=${hash('sha256', bytes)}" data-core-metadata="true">${name}</a>`)
    add('simple/widget/', `<!DOCTYPE html><html><body>${versions.join('')}</body></html>`, LIST, 'text/html')
  },
  async cargo(version, versions, add, address) {
    const bytes = await tarball({
      [`widget-${version}/Cargo.toml`]: `[package]\nname = "widget"\nversion = "${version}"\nedition = "2021"\n`,
      [`widget-${version}/src/lib.rs`]: '',
    })
    add(`crates/widget/${version}/download`, bytes, ARCHIVE)
    add('config.json', JSON.stringify({ dl: `${address}/crates` }))
    versions.push({ name: 'widget', vers: version, deps: [], cksum: hash('sha256', bytes), features: {} })
    add('wi/dg/widget', versions.map((each) => JSON.stringify(each)).join('\n'))
  },
}

export async function startRegistry(format) {
  const [files, versions] = [new Map(), []]
  let downloads = 0
  const server = createServer(({ url, method }, response) => {
    const file = files.get(url.slice(1))
    if (!file) return response.writeHead(404).end()
    const { body, control, type } = file
    if (control === ARCHIVE && method === 'GET') downloads++
    const headers = { 'Cache-Control': control, 'Content-Type': type, 'Content-Length': Buffer.byteLength(body) }
    response.writeHead(200, headers).end(body)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close().closeAllConnections())
  const address = `http://127.0.0.1:${server.address().port}`
  const add = (path, body, control = LIST, type = 'application/octet-stream') =>
    files.set(path, { body, control, type })
  return {
    address,
    publish: (version) => FORMATS[format](version, versions, add, address),
    /** How many archives were fetched since the last call. */
    takeDownloads() {
      const count = downloads
      downloads = 0
      return count
    },
  }
}

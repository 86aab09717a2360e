/** Starts a project's preview, and gives the address of one of its pages. */
export async function previewOf(project, page = 'g_en.html') {
  const server = project.start('vitest-guides', ['preview', '--port', '0'])
  const [index] = /http:\S+/.exec(await server.next(/http:\S+\n/))
  return { server, address: new URL(page, index) }
}

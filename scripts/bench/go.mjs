// A tutorial whose time goes into compiling. Each tool's first run fills the build cache that its later runs find.
import { ratio, shown, sideBySide } from './measure.mjs'
import { emptyTest, folderOf, pageOf, projectOf } from './project.mjs'
import { BASH, TOOLS, trialOf } from './tools.mjs'

const MAIN = `package main
import ("fmt"; "net/http")
func status() string { return http.StatusText(http.StatusAccepted) }
func main() { fmt.Println(status()) }
`
const TEST = `package main
import "testing"
func TestStatus(t *testing.T) { if status() != "Accepted" { t.Fatal(status()) } }
`
const STEPS = [
  {
    command: 'go mod init example.com/status',
    output: 'go: creating new go.mod: module example.com/status\n',
    isOnStderr: true,
  },
  { file: 'main.go', text: MAIN },
  { command: 'go run .', output: 'Accepted\n' },
  { command: 'go vet', output: '' },
  { file: 'main_test.go', text: TEST },
  { command: 'go test', output: 'PASS\nok...example.com/status...\n' },
  { command: 'go build', output: '' },
  { command: './status', output: 'Accepted\n' },
]

const VITEST = 'Vitest, an empty test'
const OURS = { '**plain Markdown**': false, '**plain Markdown**, in the sandbox': true }

export async function measure() {
  const cold = {}
  const trials = {}
  for (const [name, tool] of Object.entries(TOOLS)) {
    trials[name] = trialOf(tool, [STEPS], { GOCACHE: folderOf({}) })
    cold[name] = await trials[name]()
  }
  for (const [name, sandbox] of Object.entries(OURS)) {
    // Like the others, we start in an empty folder that is not the home, where Go makes folders of its own.
    const setup = 'mkdir status && cd status'
    const options = { markdown: [{ include: 'go.md', timeout: '10m' }], caches: true, sandbox, setup }
    const project = await projectOf([{ 'go.md': pageOf(STEPS) }], options)
    trials[name] = project.run
    cold[name] = project.firstRun
  }
  const warm = await sideBySide({ ...trials, [VITEST]: await emptyTest() })

  function rowsOf(work, took) {
    const noteOn = (by) => {
      if (by === BASH || by === VITEST) return ''
      const ofBash = ratio(took[by], took[BASH], 'bash')
      return by in OURS ? `${ofBash}, ${ratio(took[by], took[BASH] + warm[VITEST], 'the floor')}` : ofBash
    }
    return Object.entries(took).map(([by, time]) => ({ work, by, time: shown(time), note: noteOn(by) }))
  }
  return [...rowsOf('a Go tutorial, warm', warm), ...rowsOf('a Go tutorial, cold', cold)]
}

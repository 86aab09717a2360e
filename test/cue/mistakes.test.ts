import { expect, test } from 'vitest'
import { guide } from '../support/folder'
import { faults, load } from '../support/stages'

const SHOW = '{{ step "a" }}\n'
const STMTS = 'Steps: a: Stmts: '
const STEP = `${STMTS}"true"\n`
const RAW = 'write a raw string: #"""…"""#'
const upload = (text) => `Steps: a: {\n\tTarget: "f"\n\tSource: """\n\t\t${text}\n\t\t"""\n}`

async function expectFault([script, place, remedy]) {
  const [first] = (await faults(guide('g', script, SHOW))).split('\n')
  expect(first).toContain(`guides/g/guide.cue:${place}: `)
  expect(first).toContain(remedy)
}

test.for(['install-deps', '1st', '1', '01-intro', 'main.go', 'run it', 'for-loop', 'a/b'])(
  'the name %s is told to have quotes',
  async (name) => {
    await expectFault([`Steps: ${name}: Stmts: "true"`, '1:8', `Write "${name}":`])
    await expectFault([`Steps: {\n\t${name}: {Stmts: "true"}\n}`, '2:2', `Write "${name}":`])
  },
)

test.for([
  ['Steps.a.Stmts: "true"', '1:1', 'write Steps: a: Stmts:'],
  [`${STEP}Defs: "my-x": "A"\nEnv: [Defs.my-x]`, '3:15', 'Defs."my-name"'],
  [`${STMTS}echo hi`, '1:18', 'in double quotes'],
  [`${STMTS}ls`, '1:18', 'in double quotes'],
  [`${STMTS}\`ls\``, '1:18', 'Use double quotes'],
  [`${STMTS}[{Cmd: "a", ExitCode: 1 Timeout: "1s"}]`, '1:30', "missing ','"],
])('missing quotes %#', expectFault)

test.for([
  [`# don't (ever\n${STEP}`, '1:1', '// instead'],
  [`${STMTS}"true" # note`, '1:25', '// instead'],
  [`${STEP}#note`, '2:1', '// instead'],
  [`${STEP}#a note`, '2:1', '// instead'],
  [`${STEP}#TODO: mend this`, '2:1', '// instead'],
  [`${STEP}#install if needed`, '2:1', '// instead'],
  [`/* it's */\n${STEP}`, '1:1', 'with //'],
])("another language's comment %#", expectFault)

test.for([
  'echo "hello world"',
  'echo "$HOME" > f',
  'echo "/tmp"',
  `echo "it's (so"`,
  'echo "#1"',
  'echo " hi"',
  'echo ""',
])('the quotes of %s end its string early', (command) =>
  expectFault([`${STMTS}"${command}"`, '1:24', 'as \\", or write a raw string: #"…"#']),
)

test.for([
  [`${STMTS}"""\n\techo\n  ls\n\t"""`, '3:3', 'tabs and spaces'],
  [`${STMTS}"""\n\techo\nls\n\t"""`, '3:1', 'indented less than the closing """ of line 4'],
  [`${STMTS}"""\n\techo\n \n\tls\n\t"""`, '3:1', 'Remove its spaces'],
  [`${STEP}Defs: x: """ \n\techo\n\t"""`, '2:13', 'a space after the opening """'],
  [`${STMTS}#"""echo\n\t"""#`, '1:22', 'Start the text on the next line'],
  [`${STMTS}"""echo"""`, '1:21', 'Start the text on the next line'],
  [`${STMTS}"""\n\tls\nSteps: b: Stmts: """\n\tls\n\t"""`, '3:18', 'ends the string of line 1'],
  [`${STMTS}#"""\n\tls\n\t"""`, '1:18', 'End it with """#'],
  [`${STMTS}"""\n\tls \\\n\t-l\n\t"""`, '2:5', RAW],
  [`${STMTS}"printf '\\033[0m'"`, '1:27', 'Double the backslash'],
  [upload('"""Doc."""'), '4:3', RAW],
  [upload('def f():\n\t\t  """\n\t\t  Doc.\n\t\t  """'), '5:5', RAW],
])('a badly written string %#', expectFault)

test.for([
  ['print("\\(x)")', '4:12'],
  ['\\(user.name)', '4:5'],
  ['"\\(.a)"', '4:4'],
  ['s/\\(a*\\)/b/', '4:5'],
  ['s/\\([a-z]*\\)/\\1/', '4:5'],
  ['\\(a ? b : c)', '4:3'],
  ['\\(x', '4:3'],
  ['\\(int)', '3:2'],
])('an upload that holds %s is told of raw strings, which keep it', async ([text, place]) => {
  await expectFault([upload(text), place, RAW])
  const raw = upload(text).replace(/"""[^]*"""/, '#$&#')
  expect((await load(guide('g', raw, SHOW))).guide.steps[0].source).toBe(text)
})

test.for([
  [`${STMTS}*"true" | string @embed(file=x.sh, type=text)`, '1:35', 'CUE 0.4.3, which cannot embed files'],
  [`${STEP}Defs: {x: _ @embed(file="x.json")}`, '2:13', 'Path: "name"'],
  [`@extern(embed)\npackage p\n${STEP}`, '1:1', '@extern(embed) cannot work'],
])('embedding a file %#', expectFault)

const LOOKALIKES = `// @embed(file=x) # /*
#: word: "true"
#list: ["# /* @embed(file=x)"]
Defs: all: [for x in #list if x != "" {"\\(x) " + "\\({a: "b"}["a"])"}]
Defs: 'short': """
\ttext"""
Steps: a: Stmts: #.word
`

test('valid CUE that looks like a mistake is read, and is not blamed for another fault', async () => {
  expect((await load(guide('g', LOOKALIKES, SHOW))).guide.steps[0].statements[0].command).toBe('true')
  await expectFault([`${LOOKALIKES}Defs: n: 1 & 2`, '8:7', 'conflicting values'])
})

test('a script with Windows line ends may have strings of several lines', async () => {
  const script = upload('text').replaceAll('\n', '\r\n')
  expect((await load(guide('g', script, SHOW))).guide.steps[0].source).toBe('text')
})

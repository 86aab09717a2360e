import { spawnSync } from 'node:child_process'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Folder } from '../support/folder'
import { fence, text as pageText } from '../support/pages'
import { load, MACHINES, resultOf, run, start } from '../support/stages'
import { need } from '../support/tools'

const name = fc.constantFrom('a', 'b', 'line')
const text = fc
  .array(fc.constantFrom(...'xy $>!#\\"`*\t\n', 'é', '日本', '[exit 1]', '%s', 'EOF'), { maxLength: 8 })
  .map((pieces) => pieces.join(''))
const quoted = text.map((each) => `'${each}'`)
const code = fc.integer({ min: 0, max: 125 })
const made = (parts, ...values) =>
  fc.tuple(...values).map((drawn) => parts.reduce((all, part, index) => all + drawn[index - 1] + part))

const simple = fc.oneof(
  made`printf %s ${quoted}`,
  made`echo ${quoted} >&2`,
  made`${name}=${quoted}`,
  made`echo "[$${name}]"`,
  made`(exit ${code})`,
  made`f() { echo "f $1"; return ${code}; }`,
  made`set -- ${quoted} ${quoted}`,
  made`set ${fc.constantFrom('-', '+')}o ${fc.constantFrom('pipefail', 'noglob', 'noclobber', 'allexport')}`,
  made`umask 0${fc.constantFrom('22', '77')}`,
  made`exec ${fc.integer({ min: 3, max: 9 })}>/dev/null`,
  fc.constantFrom('echo $?', 'echo "$# $1"', 'f x', 'umask', 'echo *', 'mkdir -p d', 'cd d 2>&-', 'false', 'shift'),
)
const statement = fc.oneof(
  { weight: 4, arbitrary: simple },
  made`${simple} ${fc.constantFrom('&&', '||')} ${simple}`,
  made`(exit ${code}) | (exit ${code})`,
  made`if ${simple}; then\n  ${simple}\nfi`,
  made`for i in 1 2; do ${simple}; done`,
  made`cat <<'END'\n${text}\nEND`,
  fc.constant('echo "${PIPESTATUS[@]}"'),
)

/** What plain bash makes of each statement. It runs each leading part of the list, so nothing stands between two. */
function inPlainBash(commands) {
  const folder = new Folder()
  let before = ''
  return commands.map((command, index) => {
    folder.write({ [`${index}/.script`]: ['umask 022; exec 2>&1', ...commands.slice(0, index + 1), ''].join('\n') })
    const { stdout, status } = spawnSync('bash', ['.script'], { cwd: folder.path(`${index}`), encoding: 'utf8' })
    const output = stdout.slice(before.length)
    before = stdout
    return { command, output, exitCode: status }
  })
}

test.for(MACHINES)(
  'on the $machine, any statements give what plain bash gives',
  async ({ machine, on, options }, context) => {
    await need(machine, context)
    const property = fc.asyncProperty(fc.array(statement, { minLength: 30, maxLength: 30 }), async (drawn) => {
      const commands = ['f() { :; }', ...drawn]
      const Stmts = commands.map((Cmd) => ({ Cmd, ExitCode: 'any' }))
      const { exchanges, failure } = await run({ ...on, Steps: { s: { Stmts } } }, options)
      expect(failure).toBe('')
      expect(exchanges).toEqual(inPlainBash(commands))
    })
    await fc.assert(property, { seed: 20_261, numRuns: machine === 'host' ? 30 : 8, endOnFailure: true })
  },
)

const plain = fc.oneof(
  fc.constantFrom('echo $?', 'echo "$? $_"', 'echo "${PIPESTATUS[@]}"', 'trap -p ERR'),
  made`(exit ${code})`,
  made`sh -c 'exit ${code}'`,
  made`f ${code}`,
  fc.constantFrom('false', 'true', 'a=1', 'grep -q x /dev/null', '[[ a = b ]]', 'printf "%s\\n" é'),
)
const { compound } = fc.letrec((tie) => {
  const part = fc.oneof({ maxDepth: 3 }, plain, plain, tie('compound'))
  const quiet = made`{ ${part}; } >/dev/null`
  return {
    compound: fc.oneof(
      made`${part}; ${part}`,
      made`${part} ${fc.constantFrom('&&', '||')} ${part}`,
      made`${quiet} | ${plain}`,
      made`${quiet} | ${quiet} | ${plain}; ${plain}`,
      made`( ${part} )`,
      made`! { ${part}; }`,
      made`if ${part}; then ${part}; else ${part}; fi`,
      made`for i in 1 2; do\n  ${part} # why\ndone`,
      made`case a in (a) ${part};; esac`,
      made`echo "<$( ${part} )>"`,
      made`a=$( ${part} )`,
      made`echo $( ${plain} ) "$( ${plain} )" $?`,
      made`export a=\`${plain}; ${plain}\``,
      made`cat <( ${part} ) | cat`,
    ),
  }
})
const setting = fc.constantFrom(
  'set -o pipefail',
  'set +o pipefail',
  'trap \'echo "trapped $?"\' ERR',
  'trap - ERR',
  'set -u',
  'IFS=,',
)
const heredoc = made`cat <<END | cat; ${plain}\n$( ${plain}; ${plain} )\nEND`

test.for(MACHINES)(
  'on the $machine, looking inside the statements of a page changes nothing that they can see',
  async ({ machine, on, options }, context) => {
    await need(machine, context)
    const drawing = fc.oneof({ weight: 6, arbitrary: compound }, plain, setting, heredoc)
    const property = fc.asyncProperty(fc.array(drawing, { minLength: 25, maxLength: 25 }), async (drawn) => {
      const commands = ['f() { return $1; }', ': first', ...drawn]
      const page = pageText(fence('console exit=any', ...commands.map((command) => `$ ${command}`)))
      const loaded = await load({ 'a.md': page }, { ...options, markdown: { include: 'a.md', image: on.Image } })
      const { exchanges, failure } = await resultOf(start(loaded), loaded)
      expect(failure).toBe('')
      expect(exchanges).toEqual(inPlainBash(commands))
    })
    await fc.assert(property, { seed: 20_262, numRuns: machine === 'host' ? 12 : 2, endOnFailure: true })
  },
)

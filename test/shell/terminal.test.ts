import { beforeEach, describe, expect, test } from 'vitest'
import { MACHINES, stagesWith } from '../support/stages'
import { need } from '../support/tools'

/** Each case is a list of statements. One that prints is a pair of the statement and its output. */
const CASES = {
  'folder, variables and functions carry over': [
    'mkdir a && cd a',
    'n=1',
    'twice() { echo $((n * 2)); }',
    ['twice', '2\n'],
    ['basename "$PWD"', 'a\n'],
  ],
  'an alias works from the next statement on': ["alias say='echo said'", ['say it', 'said it\n']],
  '$? is that of the statement before': ['! (exit 42)', ['echo $?', '42\n'], ['echo $?', '0\n']],
  'PIPESTATUS is that of the statement before': ['(exit 3) | (exit 4) | true', ['echo ${PIPESTATUS[@]}', '3 4 0\n']],
  '$_ is the last word of the statement before': ['mkdir -p deep/down', 'cd $_', ['basename "$PWD"', 'down\n']],
  '$! is the last background job': ['sleep 500 &', 'kill $!', '! wait $! 2>/dev/null'],
  'there are no positional parameters until they are set': [
    ['echo $# $0', '0 bash\n'],
    'set -- a b',
    ['echo $2', 'b\n'],
  ],
  'a program that reads its input gets none of the script': [
    ['! read -t 0.2 line', ''],
    ['echo "[$line]"', '[]\n'],
  ],
  'set -e survives an expected failure': ['set -euo pipefail', '! false', '! true | false', ['echo on', 'on\n']],
  'set -x traces only the statement': [
    'set -x',
    ['echo a', '+ echo a\na\n'],
    ['set +x', '+ set +x\n'],
    ['echo b', 'b\n'],
  ],
  'set -v echoes only the statement': ['set -v', ['echo a', 'echo a\na\n'], ['set +v', 'set +v\n'], ['echo b', 'b\n']],
  'noclobber, noglob and allexport do not disturb the run': [
    'set -Cfa',
    ['echo *', '*\n'],
    ['! env | grep -i guide_[^D]', ''],
  ],
  'POSIX mode does not disturb the run': ['set -o posix', '! false', ['echo $?', '1\n']],
  'an ERR trap fires once for a failure': ["trap 'echo caught' ERR", ['! false', 'caught\n'], ['echo next', 'next\n']],
  'a DEBUG trap is not seen to fire for our lines': ["trap 'echo debug' DEBUG", ['echo a', 'debug\na\n']],
  'the list of traps is as the guide made it': [
    'trap -p',
    "trap 'echo bye' EXIT",
    ['trap', "trap -- 'echo bye' EXIT\n"],
  ],
  'builtins may be redefined': [
    'printf() { :; }',
    'echo() { command echo "<$*>"; }',
    'return() { :; }',
    'builtin() { :; }',
    '! false',
    ['echo $?', '<1>\n'],
  ],
  'builtins may be aliased': ['alias printf=false builtin=false unset=false', ['echo a', 'a\n']],
  'no variable or function of ours is left': ['declare -F', ["! compgen -v | grep -i -e '^__' -e '^line$'", '']],
  'IFS, PS1 and PROMPT_COMMAND may be changed': [
    'IFS=0123456789 PS1=x PS2=y PROMPT_COMMAND=false',
    '! (exit 10)',
    ['echo "$?"', '10\n'],
  ],
  "the shell's own output may be redirected": ['exec 3>&1 >log', 'echo kept', 'exec >&3 3>&-', ['cat log', 'kept\n']],
  "the shell's input and errors may be closed": ['exec </dev/null 2>/dev/null', 'cat', ['echo a', 'a\n']],
  'any descriptor may be used': [
    'for fd in 3 4 9 10 63 200; do eval "exec $fd>f$fd"; echo $fd >&$fd; eval "exec $fd>&-"; done',
    ['cat f3 f200', '3\n200\n'],
  ],
  'a program is handed only the three standard descriptors': [["sh -c 'ls /proc/$$/fd' | xargs", '0 1 2\n']],
  'the terminal may be put in raw mode': ['stty raw -echo', ['echo a', 'a\n'], 'stty sane', ['echo b', 'b\n']],
  'the terminal is 80 columns wide, and dumb': [
    ['stty size', '24 80\n'],
    ['echo $TERM $NO_COLOR $PAGER', 'dumb true cat\n'],
  ],
  'standard output and errors keep their order': [['{ echo 1; echo 2 >&2; echo 3 >/dev/tty; }', '1\n2\n3\n']],
  'a heredoc keeps tabs, dollars and exclamation marks': [["cat <<'END'\n\t$HOME !!\nEND", '\t$HOME !!\n']],
  'a line may be far longer than the terminal takes': [[`echo ${'ab'.repeat(40_000)} | wc -c`, '80001\n']],
  'bytes that are not UTF-8 become replacement characters': [[String.raw`printf 'a\xff\xc3b\n'`, 'a\ufffd\ufffdb\n']],
  'a character that is split over two reads is whole': [
    [String.raw`{ printf '\xe2\x82'; sleep 0.1; printf '\xac'; }`, '€'],
  ],
  'colour is removed, and returns and backspaces overwrite': [
    [String.raw`printf '\e[1;31mred\e[0m\n 5%%\r99%%\nab\bc\nlong\r\e[Kx\n'`, 'red\n99%\nac\nx\n'],
  ],
  'output may look like our marks': [[String.raw`printf '\036E0 x\036after\n'`, 'E0 xafter\n']],
  'a program that a signal ends is announced': [
    ["! sh -c 'kill -TERM $$'", 'Terminated\n'],
    ['echo $?', '143\n'],
  ],
  'a mistyped command is reported as at a prompt': [['! no-such-tool', 'bash: no-such-tool: command not found\n']],
  'an unset variable under set -u does not end the shell': [
    'set -u',
    ['! echo $nope', 'bash: nope: unbound variable\n'],
    ['echo a', 'a\n'],
  ],
  'a daemon does not hold up the statement': ['(setsid sleep 500 &)', ['echo next', 'next\n']],
  'exec bash reads ~/.bashrc, and the guide goes on in the new shell': [
    `echo 'hi() { echo "hi $kept[$lost]"; }' >> ~/.bashrc`,
    'export kept=1',
    'lost=2',
    'exec bash',
    ['hi', 'hi 1[]\n'],
    'exec "$SHELL" -l',
    ['shopt login_shell', 'login_shell    \ton\n'],
  ],
  'a nested bash takes the statements until it exits': [
    'a=outer',
    'bash',
    ['echo "$SHLVL [$a]"', '2 []\n'],
    'exit',
    ['echo $a', 'outer\n'],
  ],
  'history holds the statements, and nothing of ours': ["a='1'", ['history', "    1  a='1'\n    2  history\n"]],
  'a builtin may be turned off': ['enable -n printf', ['echo a', 'a\n']],
  'PATH may be emptied': ['PATH=', ['echo a', 'a\n']],
  'the working folder may be removed': ['mkdir gone && cd gone && rmdir ../gone', ['echo a', 'a\n']],
}

describe.each(MACHINES)('on the $machine', ({ machine, on, options }) => {
  beforeEach((context) => need(machine, context))
  const { outputsOf } = stagesWith(options)

  test.for(Object.entries(CASES))('%s', async ([, statements]) => {
    const pairs = statements.map((each) => (Array.isArray(each) ? each : [each, '']))
    const Stmts = pairs.map(([command]) => command)
    expect(await outputsOf({ ...on, Steps: { s: { Stmts } } })).toEqual(pairs.map(([, output]) => output))
  })

  test('each statement of a line gets its own heredoc', async () => {
    const Stmts = 'cat <<A; tr a-z A-Z <<-"B"; echo end\none\nA\n\ttwo\n\tB\n'
    expect(await outputsOf({ ...on, Steps: { s: { Stmts } } })).toEqual(['one\n', 'TWO\n', 'end\n'])
  })

  test('a bash that is given Input is typed into', async () => {
    const Stmts = [{ Cmd: 'bash --norc', Input: 'echo $((6 * 7))\nexit\n' }]
    expect((await outputsOf({ ...on, Steps: { s: { Stmts } } }))[0]).toMatch(/\n42\n.*exit\n/)
  })

  test('input that one statement leaves unread does not reach the next', async () => {
    const Stmts = [{ Cmd: 'read -n 1 a', Input: 'yes\n' }, '! read -t 0.2 b', 'echo "$a [$b]"']
    expect((await outputsOf({ ...on, Steps: { s: { Stmts } } })).at(-1)).toBe('y []\n')
  })
})

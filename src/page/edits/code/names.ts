// What makes two lines the same line, and two declarations the same declaration.
import { type Code, levelOfSection } from './declarations.js'

export interface Name {
  readonly text: string
  /**
   * A `member`, such as a function or a key, has a name of its own and may stand anywhere among its neighbours. A
   * `variable` has a name too, but its place matters. A `statement`, such as a call, may well start as another does.
   */
  readonly kind: 'member' | 'variable' | 'statement'
}

const MODIFIERS =
  /^(?:(?:export|default|declare|pub(?:\([\w ]+\))?|public|private|protected|internal|static|final|abstract|async|unsafe|override|open|data|sealed|partial|readonly|suspend|local|const(?= fn )) +)+/
const FUNCTION = /^(?:function\b[ *]*|(?:func|fn|fun|defp?|sub) +)(?:\((?:\w+ +)?\*?(\w+)[^)]*\) *)?([\w$.:?!]*[\w$?!])/
const TYPE =
  /^(?:class|struct|enum|interface|type|trait|union|record|object|mod|module|defmodule|namespace|model|message) +([\w$.:]*[\w$])/
const VARIABLE = /^(?:const|let|var|val) +(?:mut +)?([\w$]+)/
const KEY = /^("[^"]*"|'[^']*'|[\w$@./-]+)\??(?: *(:=|=(?![=>~]))| *:(?!:))/
const TYPED_VARIABLE = /^[\w.<>[\],?*& ]{1,200} [*&]*([\w$]+) *(?:=(?!=)|;)/
const CALL = /^([\w$.:<>[\],?*&~ ]{1,200})\( *("[^"]*"|'[^']*')?/
const CONTROL = /^(?:if|else|elif|for|foreach|while|switch|match|case|catch|try|except|finally|with|return|throw|do)\b/
const LONGEST_HEAD = 500
const LONGEST_SIGNATURE = 50

/** A line without what formatters disagree on: the kind of quotes, spaces outside them, and a last comma or semicolon. */
export function looseForm(text: string): string {
  const parts = text.trim().split(/['"`]/)
  const tight = parts.map((part, index) => {
    const isQuoted = index % 2 === 1 && index < parts.length - 1
    return isQuoted ? part : part.replace(/\s+/g, ' ').replace(/(?<![\p{L}\p{N}_]) | (?![\p{L}\p{N}_])/gu, '')
  })
  return tight.join('"').replace(/(?<=.)[,;]$/, '')
}

/** The loose form of a line, without a comment at its end. */
export function looseCode({ lines }: Code, at: number): string {
  return looseForm(lines[at]!.text.slice(0, lines[at]!.masked.trimEnd().length))
}

/** What stays of a declaration's first line when its signature or its value changes. */
export function nameAt(code: Code, at: number): Name | undefined {
  const { text, masked } = code.lines[at]!
  const { family } = code.syntax
  const whole = text.slice(0, masked.trimEnd().length).trim().slice(0, LONGEST_HEAD).replace(/\s+/g, ' ')
  if (levelOfSection(code, at)) return name('member', 'section', whole)
  if (family === 'markdown') return undefined
  if (family === 'css' && /\{|,$/.test(whole)) return name('member', 'rule', whole.split('{')[0]!)
  const tag = /^<[\w.:-]+/.exec(whole)?.[0]
  if (tag) return name('statement', tag, / (?:id|name)=(\S+?["'])/.exec(whole)?.[1] ?? '')
  const isData = ['yaml', 'json', 'sections', 'css', 'plain'].includes(family)
  const head = isData ? whole : whole.replace(MODIFIERS, '')
  const declared = isData ? undefined : (importOf(code, at, head) ?? declaredByKeyword(head))
  if (declared) return declared
  if (whole.startsWith('export default')) return name('member', 'export', 'default')
  const [, key, equals] = KEY.exec(family === 'plain' ? head.replace(/^export /, '') : head) ?? []
  if (key !== undefined && (isData || !CONTROL.test(key) || /: \S/.test(head)))
    return name(equals && !isData ? 'variable' : 'member', 'value', key.replace(/^['"]|['"]$/g, ''))
  if (family === 'plain') return name('statement', 'word', head.split(' ')[0]!)
  if (isData || CONTROL.test(head)) return undefined
  const variable = family === 'c' ? TYPED_VARIABLE.exec(head)?.[1] : undefined
  if (variable !== undefined && !/^(?:import|using|package) /.test(head)) return name('variable', 'value', variable)
  return functionOrCall(code, at, head)
}

function name(kind: Name['kind'], sort: string, text: string): Name {
  return { kind, text: `${sort} ${looseForm(text)}` }
}

function declaredByKeyword(head: string): Name | undefined {
  const [, receiver, called] = FUNCTION.exec(head) ?? []
  if (called !== undefined) return name('member', 'value', receiver ? `${receiver}.${called}` : called)
  const type = TYPE.exec(head)?.[1]
  if (type !== undefined) return name('member', 'type', type)
  if (/^impl\b/.test(head)) return name('member', 'impl', head.split('{')[0]!.replace(/<[^<>]*>/g, ''))
  const variable = VARIABLE.exec(head)?.[1]
  return variable === undefined ? undefined : name('variable', 'value', variable)
}

function importOf({ lines, syntax }: Code, at: number, head: string): Name | undefined {
  const from = /^from (\S+) import\b/.exec(head)?.[1]
  if (from !== undefined) return name('variable', 'import', from)
  if (!/^import\b/.test(head)) return undefined
  if (syntax.family === 'go') return name('variable', 'import', '')
  const last = lines.slice(at, at + LONGEST_SIGNATURE).find((line) => line.depthAfter === lines[at]!.depth)
  const source = /['"]([^'"]+)['"]/.exec(last?.text ?? '')?.[1]
  return source === undefined
    ? undefined
    : name('variable', head.startsWith('import type ') ? 'types' : 'import', source)
}

function functionOrCall(code: Code, at: number, head: string): Name | undefined {
  const [, before, firstString] = CALL.exec(head) ?? []
  if (before === undefined) return undefined
  const words = before
    .replace(/<[^<>]*>/g, '')
    .trim()
    .split(/[ *&]+/)
  const called = words.at(-1)!
  const accessor = words[0] === 'get' || words[0] === 'set' ? words[0] : 'value'
  if (hasBodyAfterBrackets(code, at)) return name('member', words.length > 1 ? accessor : 'value', called)
  // A route or a test is known by its first argument.
  const isNamed = firstString !== undefined && code.lines[at]!.code.endsWith('{')
  return name(isNamed ? 'variable' : 'statement', 'call', `${called}(${firstString ?? ''}`)
}

function hasBodyAfterBrackets({ lines }: Code, at: number): boolean {
  const signature = lines.slice(at, at + LONGEST_SIGNATURE)
  let open = 0
  for (const [index, { code }] of signature.entries())
    for (let column = 0; column < code.length; column++) {
      if (code[column] === '(') open++
      if (code[column] !== ')' || --open > 0) continue
      const rest = code.slice(column + 1)
      const next = signature[index + 1]?.code.startsWith('{') ? '{' : ''
      return /^(?![.,])[^;=(]*\{/.test(rest + next)
    }
  return false
}

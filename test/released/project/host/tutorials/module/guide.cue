package module

import (
	"strings"

	"example.com/orchard/words"
	"example.org/tools"
	"github.com/play-with-go/preguide"
)

_fruit: string @tag(fruit)
_count: int    @tag(count,type=int)

Defs: orchard: {greeting: words.welcome, tool: strings.ToUpper(tools.ladder)}

Scenarios: only: preguide.#Scenario & {Name: "only"}
Terminals: main: preguide.#Terminal & {Name: "main"}

Presteps: [
	preguide.#Prestep & {Package: "called", Path: "/token", Args: size: 2},
	{Package: "served", Path: "/new", Args: plan: "free"},
	{Package: "stored"},
]

Steps: tags: preguide.#Command & {
	Name: "tags"
	Stmts: [preguide.#Stmt & {Cmd: "echo \(_count+1) \(_state) \(_fruit)s"}, "echo $INHERITED"]
}
Steps: full: preguide.#Upload & {Target: "token.txt", Source: "{{.TOKEN}}", Renderer: preguide.#RenderFull}
Steps: ranges: preguide.#Upload & {Target: "a.go", Source: "a\nb\nc", Renderer: preguide.#RenderLineRanges & {Lines: [[2, 2]]}}
Steps: diff: preguide.#Upload & {Target: "a.go", Source: "a\nc", Renderer: preguide.#RenderDiff & {Pre: "a\nb\nc"}}
Steps: variables: Stmts: [
	"cat token.txt",
	"echo {{.ACCOUNT}} $REGION",
	"echo ${TOKEN%-*} ${ACCOUNT%-*} ${REGION#*-}",
	{Cmd: "read -p 'Token: ' typed && test $typed = $TOKEN", Input: [{Prompt: "Token: $", Send: "{{.TOKEN}}\n"}]},
]

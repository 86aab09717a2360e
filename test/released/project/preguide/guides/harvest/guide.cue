package harvest

import "github.com/play-with-go/preguide"

_fruit: string @tag(fruit)

Scenarios: early: Description: "In August"
Scenarios: late: Env: ["MONTH=October"]
Terminals: term1: preguide.#Terminal & {Description: "The main terminal"}
Presteps: [preguide.#Prestep & {Package: "example.com/accounts"}]

Steps: list: preguide.#Upload & {Target: "list.txt", Source: "\(_fruit) for {{.PICKER}}"}
Steps: pick: preguide.#Command & {
	Stmts: ["cat list.txt", "echo ${MONTH:-August}", "! (echo 'no \"ladder\"'; exit 1)"]
}

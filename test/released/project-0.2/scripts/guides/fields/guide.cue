import "github.com/play-with-go/preguide"

preguide.#Guide
Fixture:  "start"
Teardown: #"echo "fields $left" >>"$PROJECT_DIR/node_modules/teardown.log""#
Requires: ["sort"]
Inputs: ["*.csv"]
Resume: false

Steps: "start-here": preguide.#Command & {
	Stmts: """
		# What is there already.
		cat fruit.txt everywhere.txt # two fixtures
		left=behind
		# Nothing more.
		"""
}
Steps: secret: preguide.#Command & {Stmts: 'echo "token $API_TOKEN"'}
Steps: install: preguide.#Command & {Stmts: "touch ran", Skip: "needs a network"}
Steps: partly: preguide.#Command & {Stmts: ["echo before", {Cmd: "touch ran", Skip: "costs money"}, "test ! -e ran"]}
Steps: configure: preguide.#Command & {Stmts: "echo 'port = 8080' >server.toml; echo \"lot: $RANDOM\" >lot"}
Steps: config: preguide.#Command & {Show: "server.toml"}
Steps: lot: preguide.#Command & {
	Show:     "lot"
	Language: "yaml"
	Sanitisers: [{Pattern: #"\d+"#, Replacement: "N"}, "signed"]
}

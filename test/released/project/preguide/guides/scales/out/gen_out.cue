package out

Terminals: [{
	Name:        "term1"
	Description: ""
	Scenarios: {}
}]
Scenarios: []
Networks: []
Env: []
Steps: {
	weigh: {
		StepType: 1
		Name:     "weigh"
		Order:    0
		Terminal: "term1"
		Stmts: [{
			CmdStr:   "echo took ${RANDOM}ms"
			ExitCode: 0
			Output: """
				took 1294ms

				"""
		}]
	}
}
Hash: "6cb15367a84eea7ea1dc9a605839db68ef0c442f91f3a88c97faa2aaf252b701"
Delims: ["{{", "}}"]

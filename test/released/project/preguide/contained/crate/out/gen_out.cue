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
	who: {
		StepType: 1
		Name:     "who"
		Order:    0
		Terminal: "term1"
		Stmts: [{
			CmdStr:   "echo $(whoami) $GIVEN"
			ExitCode: 0
			Output: """
				root yes

				"""
		}]
	}
}
Hash: "73272ade8bf625041ec997a76dad29752d7169b83557f62d4c977e0dfe4b2e4f"
Delims: ["{{", "}}"]

package out

Presteps: [{
	Package: "example.com/accounts"
	Path:    "/"
	Version: "file"
	Variables: ["PICKER"]
}]
Terminals: [{
	Name:        "term1"
	Description: "The main terminal"
	Scenarios: {}
}]
Scenarios: [{
	Name:        "early"
	Description: "In August"
}, {
	Name:        "late"
	Description: ""
}]
Networks: []
Env: []
Steps: {
	list: {
		StepType: 2
		Name:     "list"
		Order:    0
		Terminal: "term1"
		Language: "txt"
		Renderer: {
			RendererType: 1
		}
		Source: "pear for {{.PICKER}}"
		Target: "list.txt"
	}
	pick: {
		StepType: 1
		Name:     "pick"
		Order:    1
		Terminal: "term1"
		Stmts: [{
			CmdStr:   "cat list.txt"
			ExitCode: 0
			Output: """
				pear for {{.PICKER}}

				"""
		}, {
			CmdStr:   "echo ${MONTH:-August}"
			ExitCode: 0
			Output: """
				August

				"""
		}, {
			Negated:  true
			CmdStr:   "(echo 'no \"ladder\"'; exit 1)"
			ExitCode: 1
			Output: """
				no "ladder"

				"""
		}]
	}
}
Hash: "346b378a6661c841e5eba7bc03e972acd785f7a703b0b851b16879221e109aac"
Delims: ["{{", "}}"]

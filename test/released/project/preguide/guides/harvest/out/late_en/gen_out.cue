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
				October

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
Hash: "1ce6820efa5cfb34a0b023a69f801634ee45caa80b7d2e7dc64cf43f0ce2b166"
Delims: ["{{", "}}"]

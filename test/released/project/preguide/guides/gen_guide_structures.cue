package site

scales: {
	Delims: ["{{", "}}"]
	Terminals: [{
		Name:        "term1"
		Description: ""
		Scenarios: {}
	}]
	Scenarios: []
	Networks: []
	Env: []
}
harvest: {
	Delims: ["{{", "}}"]
	Presteps: [{
		Package: "example.com/accounts"
		Path:    "/"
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
}


package kitchen

_cook: *"nobody" | string @tag(cook)

Scenarios: debian: Description: "On Debian"
Terminals: term1: {
	Description: "The only terminal"
	Scenarios: debian: Image: "vitest-guides-test"
}
Env: ["DISH=soup"]
FilenameComment: true
Defs: menu: "menu.go"

Steps: prepare: {
	StepType:        1
	InformationOnly: true
	Stmts:           "mkdir kitchen; cd kitchen"
}
Steps: greet: {
	StepType: 1
	Stmts: """
		echo "\(_cook) makes $DISH ${EXTRA-}"
		for n in 1 2; do
		  echo "bowl <$n> & spoon"
		done
		! ls absent
		printf 'a\\tb\\n\\n"quoted" \\\\ é'
		cat <<EOF
		a here-document
		EOF
		true
		"""
}
Steps: fromFile: {
	StepType: 1
	Path:     "stir.sh"
}
Steps: menu: {
	StepType: 3
	Target:   "/home/reader/kitchen/menu.go"
	Source: """
		package menu

		const Soup = "<leek>"
		const Bread = "rye"
		"""
}
Steps: part: {
	StepType: 3
	Target:   "/home/reader/kitchen/part.go"
	Source:   Steps.menu.Source
	Renderer: {RendererType: 2, Lines: [[1, 1], [4, 4]]}
}
Steps: varying: {
	StepType: 1
	Stmts: [
		"wc -l *.go",
		{Cmd: "echo order-$RANDOM$RANDOM | tee order", RandomReplace: "order-1"},
		{Cmd: "echo served $(cat order) in ${RANDOM}s", Sanitisers: [{Pattern: "\\d+(s)$", Replacement: "9${1}", LineWise: true}]},
		{Cmd: "printf 'b\\na\\n'", UnstableLineOrder: true, Comparators: [{Pattern: "b"}]},
	]
}

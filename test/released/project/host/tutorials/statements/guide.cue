Timeout: "1m30s"
Env: ["OWN=set here", "PASSED_THROUGH"]
Inputs: ["*.in"]
Checks: ["git-clean", {Name: "the basket is there", Cmd: "test -d ~/basket"}]
Sanitisers: [{Pattern: "secret", Replacement: "******"}]
Comparators: [{Name: "git-hashes", Command: "echo commit"}]

Steps: state: Stmts: """
	mkdir basket && cd basket
	pick() { echo "picked $1"; }
	pick $PWD
	echo $OWN, $PASSED_THROUGH, $TERM $NO_COLOR $PAGER $LANG $TZ $COLUMNS
	echo $GUIDE_DIR $PROJECT_DIR
	cat "$GUIDE_DIR/weights.in"
	"""
Steps: codes: Stmts: [
	{Cmd: "(exit 4)", ExitCode: 4},
	{Cmd: "(exit $((RANDOM % 50 + 1)))", ExitCode: "any"},
	{Cmd: "(exit $((RANDOM % 2 + 5)))", ExitCode: [5, 6], Timeout: "2m"},
]
Steps: typing: {
	Timeout: "2m"
	Stmts: [
		{Cmd: #"read -p 'Tree: ' tree && read -p 'Row: ' row && echo "$tree in $row""#, Input: [{Prompt: "Tree: $", Send: "fig\n"}, {Prompt: "Row: $", Send: "7\n"}]},
		{Cmd: "wc -l", Input: "one\ntwo\n\u0004"},
	]
}
Steps: retry: Stmts: [{Cmd: "echo x >> tries && wc -l < tries && test $(wc -l < tries) = 3", Retry: "1m"}]
Steps: fromFile: {Path: "pick.sh", Stmts: [{}, {ExitCode: 2}]}
Steps: tally: {Repeatable: true, Stmts: "echo $((++tally))"}
Steps: sanitisers: {
	Sanitisers: [{Pattern: #"(?P<tree>\w+)-(\d+)"#, Replacement: "${tree} number ${2}"}]
	Stmts: [
		"echo secret elm-4",
		{Cmd: "echo secret elm-4", Inherit: false},
		{Cmd: #"printf 'ab\nab\n'"#, Sanitisers: [{Pattern: "^a", Replacement: "A", LineWise: true}]},
		{Cmd: "echo abc", Sanitisers: [{Pattern: "a|ab", Replacement: "_", Longest: true}]},
		{Cmd: "echo kept", Sanitisers: [{Pattern: "kept", Replacement: "lost", Command: "printf"}]},
		{Cmd: "echo letter", Sanitisers: ["signed"]},
	]
}
Steps: uninherited: {Inherit: false, Stmts: "echo secret"}
Steps: comparators: {
	Comparators: ["durations"]
	Stmts: [
		"echo took ${RANDOM}ms",
		"echo commit a$((RANDOM + 100000))f",
		{Cmd: "date +%Y-%m-%dT%H:%M:%SZ", Comparators: ["timestamps"]},
		{Cmd: "echo $((RANDOM + 10000000))-aaaa-4bbb-8ccc-123456789abc", Comparators: ["uuids"]},
		{Cmd: "echo localhost:$((RANDOM + 1024))", Comparators: ["ports"]},
		{Cmd: #"printf 'ok  \texample.com/m\t0.%ss\n' $RANDOM"#, Inherit: false, Comparators: ["go-test"]},
		{Cmd: #"printf 'BenchmarkPick-8   \t%s\t%s ns/op\n' $RANDOM $RANDOM"#, Comparators: ["go-bench"]},
		{Cmd: "echo crate $RANDOM", Comparators: ["anyDigits"]},
		{Cmd: #"printf 'row\n%s\n' $RANDOM"#, Comparators: [{Pattern: #"^\d|^\d+"#, LineWise: true, Longest: true}]},
		{Cmd: "seq 9 | shuf", UnstableLineOrder: true},
	]
}
Steps: unordered: {UnstableLineOrder: true, Stmts: "seq 9 | shuf"}
Steps: lot: Stmts: "lot=lot$RANDOM$RANDOM tag=tag$RANDOM$RANDOM bin=bin$RANDOM$RANDOM; echo $lot $tag; echo $bin"
Steps: standIns: {
	InformationOnly: true
	Stmts: [
		{Cmd: "echo $lot", RandomReplace: "LOT"},
		{Cmd: "echo $tag", RandomReplace: Template: "<hex:7>-<digits:4>"},
		{Cmd: "echo $bin", RandomReplace: "BIN\n", DoNotTrim: true},
	]
}

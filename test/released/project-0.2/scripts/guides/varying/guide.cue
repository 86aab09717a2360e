Steps: durations: {Comparators: ["durations"], Stmts: #"echo "baked in $RANDOM.$RANDOM ms""#}
Steps: timestamps: {Comparators: ["timestamps"], Stmts: "date +'picked %FT%T.%NZ'"}
Steps: uuids: {Comparators: ["uuids"], Stmts: #"printf 'order %08x-aaaa-4bbb-8ccc-%012x\n' $RANDOM $RANDOM"#}
Steps: "git-hashes": {
	Comparators: [{Name: "git-hashes", Command: "printf"}]
	Stmts: #"printf 'commit %020x%020x\n' $RANDOM $RANDOM"#
}
Steps: ports: {Comparators: ["ports"], Stmts: #"echo "serving localhost:$((RANDOM + 10000))""#}
Steps: "go-test": {Comparators: ["go-test"], Stmts: #"printf 'ok  \torchard\t0.%ss\n' $RANDOM"#}
Steps: "go-bench": {
	Comparators: ["go-bench"]
	Stmts: #"printf 'BenchmarkPick-2\t%s\t%s ns/op\t3 allocs/op\n' $RANDOM $RANDOM"#
}
Steps: whitespace: {
	Comparators: ["whitespace"]
	Stmts: #"printf "pear%$((RANDOM % 20 + 1))s12%$((RANDOM % 20 + 1))skg\n" '' ''"#
}
Steps: weigh: Stmts: #"echo "$RANDOM grams" >weight.txt"#
Steps: own: {Show: "weight.txt", Comparators: ["anyDigits"]}

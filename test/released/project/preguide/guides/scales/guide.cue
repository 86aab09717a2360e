Steps: weigh: Stmts: [{Cmd: "echo took ${RANDOM}ms", Comparators: ["durations"]}]

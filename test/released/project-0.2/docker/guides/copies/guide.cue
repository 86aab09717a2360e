Image: "vitest-guides-test"
Terminals: first: {}
Terminals: second: {}

Steps: change: Stmts: "echo plum >fruit.txt"
Steps: changed: Show: "fruit.txt"
Steps: kept: {Terminal: "second", Show: "fruit.txt"}

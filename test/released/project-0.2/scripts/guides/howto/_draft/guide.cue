Steps: unfinished: Stmts: "false"
